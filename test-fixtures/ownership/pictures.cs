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

static class Decoding
{
    static bool CastsByPattern(Stream input)
    {
        if (Image.FromStream(input) is Bitmap bitmap) // expect: DL201 info
        {
            bitmap.Dispose();
            return true;
        }
        return false;
    }

    static bool LeavesTheMatch(Stream input, int least)
    {
        if (Image.FromStream(input) is Bitmap bitmap) // expect: DL201
        {
            if (bitmap.Width < least) return false;
            bitmap.Dispose();
        }
        return true;
    }

    static int MeasuresLater(string path)
    {
        Image image;
        using (var file = File.OpenRead(path)) image = Image.FromStream(file);
        using (image) return image.Width;
    }

    static void SavesLater(string path)
    {
        Image image;
        using (var file = File.OpenRead(path)) image = Image.FromStream(file);
        using (image) image.Save("copy.png"); // expect: DL209
    }
}

static class Previews
{
    static void ShowsLater(PictureBox box, string path)
    {
        Image image;
        using (var file = File.OpenRead(path)) image = new Bitmap(file);
        box.Image = image; // expect: DL209 info
    }
}
