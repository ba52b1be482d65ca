namespace Viewer;

public static class Scene
{
    public static void Render(string path, int size)
    {
        var mesh = new Mesh(path);
        Console.WriteLine($"Drawing {path}");
        IntPtr handle = mesh.Handle;
        Native.Draw(handle, size);
        Console.WriteLine("Done");
    }
}
