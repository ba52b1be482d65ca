using System.Runtime.InteropServices;

namespace Viewer;

public sealed class Mesh
{
    public Mesh(string path) => Handle = Native.Load(path);

    public IntPtr Handle { get; }

    ~Mesh() => Native.Free(Handle);
}

internal static class Native
{
    [DllImport("mesh")]
    public static extern IntPtr Load(string path);

    [DllImport("mesh")]
    public static extern void Draw(IntPtr mesh, int size);

    [DllImport("mesh")]
    public static extern void Free(IntPtr mesh);
}
