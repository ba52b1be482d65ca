using System.Drawing;
using System.Windows.Forms;

class Replaces : PictureBox
{
    protected override void OnResize(EventArgs e) => Image = new Bitmap(Width, Height); // expect: DL204

    void ShowOnce() => BackgroundImage = new Bitmap(1, 1);
}

class DisposesTheLast : PictureBox
{
    protected override void OnResize(EventArgs e)
    {
        var last = Image;
        Image = new Bitmap(Width, Height);
        last?.Dispose();
    }
}

class MakesTheFirst : PictureBox
{
    protected override void OnResize(EventArgs e) => Image ??= new Bitmap(Width, Height);
}

class InUsing
{
    void StillShown(PictureBox box, string path)
    {
        using var image = Image.FromFile(path);
        box.Image = image; // expect: DL210
    }

    void ShowsCopy(PictureBox box, string path)
    {
        using var image = Image.FromFile(path);
        box.Image = new Bitmap(image);
    }

    void TakenOff(PictureBox box, string path)
    {
        using var image = Image.FromFile(path);
        box.Image = image;
        box.Refresh();
        box.Image = null;
    }

    void ShownInDialog(Form dialog, string path)
    {
        using var image = Image.FromFile(path);
        dialog.BackgroundImage = image;
        dialog.ShowDialog();
    }
}
