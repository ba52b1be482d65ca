using System.Drawing;
using System.Windows.Forms;

sealed class Meter : Control
{
    private Bitmap _buffer;
    private Brush _fill;
    private Pen _outline;
    private Font _caption;
    private Font _title;

    public Meter(System.Windows.Forms.Timer clock)
    {
        clock.Tick += Refill;
        Paint += PaintsFirst;
    }

    protected override void OnResize(EventArgs e)
    {
        _buffer = new Bitmap(Width, Height); // expect: DL204
        MakeOutline();
    }

    private void Refill(object sender, EventArgs e) => _fill = new SolidBrush(ForeColor); // expect: DL204

    private void PaintsFirst(object sender, PaintEventArgs e)
    {
        Paint -= PaintsFirst;
        _title = new Font("Arial", 9); // expect: DL204 info
    }

    private void MakeOutline()
    {
        _outline?.Dispose();
        _outline = new Pen(ForeColor);
    }

    public void ChooseFont() => _caption = new Font("Arial", 9); // expect: DL204 info

    protected override void Dispose(bool disposing)
    {
        if (disposing)
        {
            _buffer?.Dispose();
            _fill?.Dispose();
            _outline?.Dispose();
            _caption?.Dispose();
            _title?.Dispose();
        }
        base.Dispose(disposing);
    }
}

sealed class ShowsItsLogo : Form
{
    private readonly PictureBox _picture = new();
    private readonly Bitmap _logo; // expect: DL205

    public ShowsItsLogo()
    {
        Controls.Add(_picture);
        _logo = new Bitmap(9, 9);
        _picture.Image = _logo;
    }
}

sealed class DisposesThroughPicture : Form
{
    private readonly PictureBox _picture = new();
    private readonly Bitmap _logo = new(9, 9);

    public DisposesThroughPicture()
    {
        Controls.Add(_picture);
        _picture.Image = _logo;
    }

    protected override void OnFormClosed(FormClosedEventArgs e) => _picture.Image?.Dispose();
}

sealed class LendsToAnothersControl : Control
{
    private readonly Bitmap _logo = new(9, 9);

    public void ShowIn(PictureBox picture) => picture.Image = _logo;
}

sealed class Docking
{
    public Docking(Form window)
    {
        Window = window;
        Window.Disposed += (_, _) => Window = null;
    }

    public Form Window { get; private set; }

    public void Open() => Window.Show();
}

sealed class Captions(Form window)
{
    public void Clear() => window.Text = "";
}

sealed class DockedPane : Form
{
    private readonly Docking _docking;

    public DockedPane() => _docking = new Docking(this);

    public void Open() => _docking.Open();

    static void ShownByItsHelper() => new DockedPane().Open();

    static void ShownModally() => new DockedPane().ShowDialog(); // expect: DL202
}

sealed class PlainPane : Form
{
    private readonly Captions _captions;

    public PlainPane() => _captions = new Captions(this);

    public void Clear() => _captions.Clear();

    static void NeverShown() => new PlainPane().Clear(); // expect: DL202
}

static class SeveralInTurn
{
    static void Modal(bool isWide)
    {
        Form pane;
        if (isWide) pane = new DockedPane(); // expect: DL201
        else pane = new PlainPane(); // expect: DL201
        pane.ShowDialog();
    }

    static void ModelessThenModal()
    {
        var pane = new DockedPane();
        pane.Show();
        pane = new DockedPane(); // expect: DL203 info
        pane.ShowDialog();
        pane.Dispose();
    }
}
