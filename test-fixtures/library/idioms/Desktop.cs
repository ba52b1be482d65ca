using System.ComponentModel;
using System.Drawing;
using System.Windows.Forms;

static class Desktop
{
    static void Modeless() => new Form().Show();

    static DialogResult Modal() => new Form().ShowDialog(); // expect: DL202

    static void MadeVisible() => _ = new Form { Visible = true };

    static string Hidden() => new Form { Visible = false }.Text; // expect: DL202

    static void Owned(Form owner) => _ = new Form { Owner = owner };

    static DialogResult OwnedModal(Form owner) => new Form { Owner = owner }.ShowDialog(); // expect: DL202

    static void Parented(Control parent, string path)
    {
        var box = new PictureBox { Image = Image.FromFile(path) };
        parent.Controls.Add(box);
        parent.Font = new Font("Arial", 9);
    }

    static void InContainer(IContainer components) => new Timer(components).Start();

    static void InMenu(ToolStrip strip, Image image) => strip.Items.Add(new ToolStripMenuItem("Open", image));

    static string ReadAfterUsing()
    {
        var form = new Form();
        using (form) form.ShowDialog();
        return form.Text;
    }

    static void Paint(PaintEventArgs e)
    {
        e.Graphics.FillRectangle(Brushes.Red, 0, 0, 1, 1);
        e.Graphics.DrawLine(new Pen(Color.Red), 0, 0, 1, 1); // expect: DL202
    }

    static Image Copy(string path)
    {
        var original = Image.FromFile(path); // expect: DL201
        return new Bitmap(original);
    }

    static Image Drawn()
    {
        var bitmap = new Bitmap(1, 1);
        using (var graphics = Graphics.FromImage(bitmap)) graphics.Clear(Color.Red);
        return bitmap;
    }

    static SizeF Measure(Control control) => control.CreateGraphics().MeasureString("", control.Font); // expect: DL202
}

class Question : Form
{
    public Question()
    {
        var ok = new Button();
        ok.Click += (_, _) => Close();
        Controls.Add(ok);
    }

    static DialogResult Ask() => new Question().ShowDialog(); // expect: DL202

    bool Confirm() => ShowDialog() == DialogResult.OK;

    static bool AskThroughHelper() => new Question().Confirm(); // expect: DL202

    static DialogResult OnTop(Form form)
    {
        form.TopMost = true;
        return form.ShowDialog();
    }

    static DialogResult AskOnTop() => OnTop(new Question()); // expect: DL202

    static DialogResult OwnsDialog(Form dialog) => dialog.ShowDialog(new Question());

    void AskNowOrLater(bool now)
    {
        if (now) ShowDialog();
    }

    static void Perhaps() => new Question().AskNowOrLater(false);

    static void Tell() => new Question().Show();

    static void Flash() => new Question().Close();
}

class SelfDisposingQuestion : Form
{
    public SelfDisposingQuestion() => FormClosed += (_, _) => Dispose();

    static DialogResult Ask() => new SelfDisposingQuestion().ShowDialog();
}

class Badge(Icon icon)
{
    readonly Icon _icon = icon;

    [System.Runtime.InteropServices.DllImport("user32")]
    internal static extern bool DrawIcon(IntPtr context, int x, int y, IntPtr icon);

    void Draw(IntPtr context) => DrawIcon(context, 0, 0, _icon.Handle); // expect: DL101
}

class BadgeForm(Icon icon) : Form
{
    readonly Icon _icon = icon;

    void Draw(IntPtr context) => Badge.DrawIcon(context, 0, 0, _icon.Handle);
}

sealed class HotKeyWindow : NativeWindow, IDisposable
{
    public void Dispose() => DestroyHandle();
}

sealed class IdleWindow : NativeWindow, IDisposable
{
    public void Dispose() { } // expect: DL302
}

static class Prompts
{
    static void ClosedByItsButton()
    {
        var prompt = new Form(); // expect: DL201
        var ok = new Button();
        ok.Click += (_, _) => prompt.Close();
        prompt.Controls.Add(ok);
        prompt.ShowDialog();
    }

    static void DisposedByItsButton()
    {
        var prompt = new Form();
        var ok = new Button();
        ok.Click += (_, _) => prompt.Dispose();
        prompt.Controls.Add(ok);
        prompt.ShowDialog();
    }
}
