using System.Drawing;
using System.Runtime.InteropServices;
using System.Windows.Forms;

class GdiHandles
{
    Image Copy(Bitmap bitmap) => Image.FromHbitmap(bitmap.GetHbitmap()); // expect: DL216

    Image CopyAndDelete(Bitmap bitmap)
    {
        IntPtr handle = bitmap.GetHbitmap();
        try { return Image.FromHbitmap(handle); }
        finally { DeleteObject(handle); }
    }

    Icon Cloned(Bitmap bitmap)
    {
        IntPtr handle = bitmap.GetHicon(); // expect: DL216
        using Icon view = Icon.FromHandle(handle);
        return (Icon)view.Clone();
    }

    Icon ClonedAndDestroyed(Bitmap bitmap)
    {
        Icon view = Icon.FromHandle(bitmap.GetHicon());
        var copy = (Icon)view.Clone();
        DestroyIcon(view.Handle);
        return copy;
    }

    void Drawn(Bitmap bitmap, IntPtr context)
    {
        IntPtr handle = bitmap.GetHicon(); // expect: DL216
        DrawIcon(context, 0, 0, handle);
    }

    void DrawnAndDestroyed(Bitmap bitmap, IntPtr context)
    {
        IntPtr handle = bitmap.GetHicon();
        DrawIcon(context, 0, 0, handle);
        DestroyIcon(handle);
    }

    Icon StillNeeded(Bitmap bitmap) => Icon.FromHandle(bitmap.GetHicon()); // expect: DL216 info

    void Shown(NotifyIcon tray, Bitmap bitmap) => tray.Icon = Icon.FromHandle(bitmap.GetHicon()); // expect: DL216 info

    void GivenToWindow(IntPtr window, Font font) => SendMessage(window, 0x30, font.ToHfont(), IntPtr.Zero);

    IntPtr GivenToCaller(Bitmap bitmap) => bitmap.GetHbitmap();

    [DllImport("gdi32")] static extern bool DeleteObject(IntPtr handle);
    [DllImport("user32")] static extern bool DestroyIcon(IntPtr handle);
    [DllImport("user32")] static extern bool DrawIcon(IntPtr context, int x, int y, IntPtr icon);
    [DllImport("user32")] static extern IntPtr SendMessage(IntPtr window, int message, IntPtr first, IntPtr second);
}
