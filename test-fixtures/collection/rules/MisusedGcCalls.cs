using System.Runtime.InteropServices;

public sealed class Font(IntPtr handle)
{
    ~Font() => Native.destroy(Handle);

    public IntPtr Handle => handle;

    public void EarlyOnThis()
    {
        GC.KeepAlive(this); // expect: DL105
        Native.draw(Handle);
    }
}

public sealed class Label
{
    private static readonly bool Careful = false;
    private static readonly bool Configured = Environment.Is64BitProcess;
    private IntPtr _font;

    public static void Early(Font font)
    {
        GC.KeepAlive(font); // expect: DL105
        Native.draw(font.Handle);
    }

    public static void OnlyForTheFirstCall(Font font)
    {
        Native.draw(font.Handle);
        GC.KeepAlive(font);
        Native.draw(font.Handle); // expect: DL101
    }

    public static void UnderStaticField(Font font)
    {
        Native.draw(font.Handle);
        if (Careful) GC.KeepAlive(font); // expect: DL105
    }

    public static void UnderLocal(Font font)
    {
        bool careful = false;
        Native.draw(font.Handle);
        if (careful) GC.KeepAlive(font); // expect: DL105
    }

    public static void UnderRealCondition(Font font)
    {
        Native.draw(font.Handle);
        if (Configured) GC.KeepAlive(font);
    }

    public static void InFinally(Font font)
    {
        try
        {
            Native.draw(font.Handle);
        }
        finally
        {
            GC.KeepAlive(font.Handle.ToInt64()); // expect: DL105
        }
    }

    public static void OnPlainParameter(int size) => GC.KeepAlive(size); // expect: DL105 info

    public static void OnResultOfBenchmark(int size)
    {
        var square = size * size;
        GC.KeepAlive(square); // expect: DL105 info
    }

    public static Action OnExpression(string text) => () => GC.KeepAlive(text[1]);

    public static void OnAnything<T>(T value) => GC.KeepAlive(value);

    public static void Suppressed(Font font)
    {
        Native.draw(font.Handle);
        GC.SuppressFinalize(font); // expect: DL106
    }

    public static void SuppressedAfterDispose(Stream stream)
    {
        stream.Dispose();
        GC.SuppressFinalize(stream); // expect: DL106
    }

    public void TakesOver(Font font)
    {
        _font = font.Handle;
        GC.SuppressFinalize(font);
    }

    public static void FreesIt(Font font)
    {
        GC.SuppressFinalize(font);
        Native.destroy(font.Handle);
    }

    public static void GivesItAway(IntPtr label, Font font)
    {
        Native.use_font(label, font.Handle);
        GC.SuppressFinalize(font);
    }

    public static Font Borrows(IntPtr handle)
    {
        var font = new Font(handle);
        GC.SuppressFinalize(font);
        return font;
    }
}

static class Native
{
    [DllImport("text")] internal static extern void draw(IntPtr font);
    [DllImport("text")] internal static extern void use_font(IntPtr label, IntPtr font);
    [DllImport("text")] internal static extern void destroy(IntPtr font);
}

sealed class PooledBlock(BlockPool pool, IntPtr memory)
{
    ~PooledBlock() => pool.Reclaim(memory);
}

sealed class BlockPool
{
    public void Reclaim(IntPtr memory) => System.Runtime.InteropServices.Marshal.FreeHGlobal(memory);

    public void Retire(PooledBlock block) => GC.SuppressFinalize(block);
}

sealed class RetiresItself
{
    ~RetiresItself() => System.Console.WriteLine("leaked");

    public void Finish() => Retire(this);

    static void Retire(object done) => System.GC.SuppressFinalize(done);
}

sealed class Channel
{
    static Channel? s_closed;
    System.IO.Stream? _stream;

    ~Channel() => _stream?.Flush(); // expect: DL401

    public static Channel Closed()
    {
        var closed = new Channel();
        System.GC.SuppressFinalize(closed); // expect: DL106 info
        return s_closed = closed;
    }

    public void TakeOver(Channel other)
    {
        _stream = other._stream;
        System.GC.SuppressFinalize(other);
    }

    public void Drain(Channel other)
    {
        other._stream?.CopyTo(_stream!);
        System.GC.SuppressFinalize(other); // expect: DL106
    }
}

sealed class Port(System.IO.Stream line)
{
    public void Open() => System.GC.SuppressFinalize(line); // expect: DL106 info

    public void Shut() => System.GC.ReRegisterForFinalize(line);
}
