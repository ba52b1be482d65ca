namespace Viewer;

public static class Header
{
    public static int ReadVersion(string path)
    {
        var stream = File.OpenRead(path);
        return stream.ReadByte();
    }
}
