// Declarations that take something from a body, or whose code is spread over several places.
using System.Runtime.InteropServices;

public record Lease(Stream Content, bool Owns)
{
    public void Release()
    {
        if (Owns) Content.Dispose();
    }
}

public partial class Journal(string path, Stream mirror) : IDisposable
{
    readonly FileStream _file = File.Create(path);
    Stream Spare { get; } = File.Create(path + ".spare");

    public partial void Dispose();

    public void Flush()
    {
        _file.Flush();
        mirror.Flush();
    }
}

public partial class Journal
{
    Stream Index => field ??= File.OpenRead("index");

    public partial void Dispose()
    {
        _file.Dispose();
        Spare.Dispose();
        Index.Dispose();
    }
}

public static class Relay
{
    public static Stream Open(int depth)
    {
        if (depth > 0) return Echo.Open(depth - 1);
        return File.Create("relay");
    }

    public static void Close(Stream stream, int depth)
    {
        if (depth > 0) Echo.Close(stream, depth - 1);
        stream.Dispose();
    }

    public static IntPtr HandleOf(Block block)
    {
        return block.Handle;
    }
}

public static class Echo
{
    public static Stream Open(int depth)
    {
        return Relay.Open(depth);
    }

    public static void Close(Stream stream, int depth)
    {
        Relay.Close(stream, depth);
    }

    extension(Stream stream)
    {
        public void Finish()
        {
            Close(stream, 1);
        }
    }
}

public class Block
{
    public IntPtr Handle = Marshal.AllocHGlobal(16);

    ~Block()
    {
        Marshal.FreeHGlobal(Handle);
    }
}

class Client
{
    [DllImport("native")]
    static extern void Fill(IntPtr block);

    void Write()
    {
        var stream = Echo.Open(2);
        stream.Finish();
        var journal = new Journal("a", Stream.Null);
        journal.Flush();
        new Lease(File.Create("b"), true).Release();
    }

    void Draw()
    {
        var block = new Block();
        Fill(Relay.HandleOf(block));
    }
}
