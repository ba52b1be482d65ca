using System.Diagnostics;
using System.Runtime.InteropServices;

public sealed class Image
{
    public readonly int Depth;

    public IntPtr Handle { get; } = Native.create();

    ~Image() => Native.destroy(Handle);

    public Image() => Native.draw(Handle);

    public void Nothing() { }

    public void Public()
    {
        Private();
        GC.KeepAlive(this);
    }

    public void Careless() => Unguarded();

    public void InLambda() => Checked(() => Native.draw(Handle)); // expect: DL102

    public void InLambdaKept()
    {
        Checked(() => Native.draw(Handle));
        GC.KeepAlive(this);
    }

    public void InStoredLambda() => Drawn += () => Native.draw(Handle);

    public void InLocalFunction()
    {
        Draw();
        void Draw() => Native.draw(Handle); // expect: DL102
    }

    public void AfterShowingItself(Action<object> show)
    {
        show(this);
        Native.draw(Handle); // expect: DL102
    }

    public bool TryGetHandle(out IntPtr handle) => (handle = Handle) != IntPtr.Zero;

    public event Action Drawn;

    private static void Checked(Action call) => call();

    private void Private() => Native.draw(Handle);

    private void Unguarded() => Native.draw(Handle); // expect: DL102
}

public sealed class Singleton
{
    public static readonly Singleton Instance = new();
    private readonly IntPtr _handle = Native.create();

    private Singleton() { }

    ~Singleton() => Native.destroy(_handle);

    public void Draw() => Native.draw(_handle);
}

public sealed class Pooled
{
    private readonly byte[] _bytes = System.Buffers.ArrayPool<byte>.Shared.Rent(64);

    ~Pooled() => System.Buffers.ArrayPool<byte>.Shared.Return(_bytes);

    public int Length => _bytes.Length;

    public void WriteTo(Stream stream) => stream.Write(_bytes); // expect: DL102
}

public static class Drawing
{
    private static readonly Image Shared = new();
    private static readonly List<Image> Recent = [];
    private static readonly object Gate = new();

    public static void Static() => Native.draw(Shared.Handle);

    public static void FromCache() => Native.draw(Cached().Handle);

    public static void FromFactory() => Native.draw(Fresh().Handle); // expect: DL101

    public static void Remembered(Image image)
    {
        Recent.Add(image);
        Native.draw(image.Handle);
    }

    public static void RememberedOnAnotherPath(Image image, bool later)
    {
        if (later) Recent.Add(image);
        else Native.draw(image.Handle); // expect: DL101
    }

    public static void ThroughOut(Image image)
    {
        if (image.TryGetHandle(out IntPtr handle)) Native.draw(handle); // expect: DL101
    }

    public static int InLocalList(Image image)
    {
        var all = new List<Image> { image };
        Native.draw(image.Handle);
        return all.Count;
    }

    public static void InClosure(Image image)
    {
        Action later = () => Console.WriteLine(image);
        Native.draw(image.Handle);
        later();
    }

    public static void InCatch(Image image)
    {
        try
        {
            Native.draw(image.Handle);
        }
        catch (SEHException)
        {
            Console.WriteLine(image);
        }
    }

    public static void InLoop(Image image)
    {
        for (int i = 0; i < 3; i++) Native.draw(image.Handle);
    }

    public static void OnlyHandleInLoop(Image image)
    {
        IntPtr handle = image.Handle; // expect: DL101
        for (int i = 0; i < 3; i++) Native.draw(handle);
    }

    public static void ByPath(Image image, bool fail)
    {
        if (fail)
        {
            Native.draw(image.Handle); // expect: DL101
            throw new InvalidOperationException();
        }

        GC.KeepAlive(image);
    }

    public static void UnusedRead(Image image)
    {
        Native.draw(image.Handle); // expect: DL101
        _ = image.Depth;
    }

    public static void EmptyCall(Image image)
    {
        Native.draw(image.Handle); // expect: DL101
        image.Nothing();
    }

    public static void OtherLock(Image image)
    {
        lock (Gate) Native.draw(image.Handle); // expect: DL101
    }

    public static void OwnLock(Image image)
    {
        lock (image) Native.draw(image.Handle);
    }

    public static void Reassigned(Image image, Image other)
    {
        IntPtr handle = image.Handle; // expect: DL101
        image = other;
        Native.draw(handle);
        Console.WriteLine(image);
    }

    public static async Task AsyncParameter(Image image)
    {
        Native.draw(image.Handle);
        await Task.Yield();
    }

    public static void GivenToUnknownCode(Image image)
    {
        Missing.Register(image);
        Native.draw(image.Handle);
    }

    public static void Compiled(Process process) => Native.draw(process.Handle); // expect: DL101

    public static void ThroughStream(FileStream file) => Native.draw(file.SafeFileHandle.DangerousGetHandle()); // expect: DL101

    public static void ThroughStreamSafely(FileStream file)
    {
        Native.draw(file.SafeFileHandle.DangerousGetHandle());
        file.Flush();
    }

    public static void CopiedOut(Image image, byte[] target)
    {
        IntPtr pixels = Native.pixels(image.Handle);
        GC.KeepAlive(image); // expect: DL105
        Marshal.Copy(pixels, target, 0, target.Length);
    }

    public static void CopiedOutAndFreed(Image image, byte[] target)
    {
        IntPtr copy = Native.pixels(image.Handle);
        GC.KeepAlive(image);
        Marshal.Copy(copy, target, 0, target.Length);
        Native.destroy(copy);
    }

    public static string MaybeConstantText(Image image)
    {
        IntPtr text = Native.pixels(image.Handle);
        GC.KeepAlive(image);
        return Marshal.PtrToStringAnsi(text);
    }

    private static Image Fresh() => new();

    private static Image Cached()
    {
        var image = new Image();
        Recent.Add(image);
        return image;
    }
}

static class Native
{
    [DllImport("image")] internal static extern IntPtr create();
    [DllImport("image")] internal static extern IntPtr pixels(IntPtr image);
    [DllImport("image")] internal static extern void draw(IntPtr image);
    [DllImport("image")] internal static extern void destroy(IntPtr image);
}

public abstract class Request
{
    protected IntPtr Handle = Native.create();

    ~Request() => Native.destroy(Handle);

    public void Send() => Native.draw(Handle);

    public static void Resend(Request request) => Native.draw(request.Handle);
}

public sealed class RootedRequest : Request
{
    private readonly GCHandle _self;

    public RootedRequest(bool isUrgent)
    {
        if (isUrgent) Native.draw(Handle);
        _self = GCHandle.Alloc(this);
    }
}

public sealed class SometimesRooted
{
    private readonly IntPtr _handle = Native.create();
    private readonly GCHandle _self;

    public SometimesRooted(bool isUrgent)
    {
        if (isUrgent) _self = GCHandle.Alloc(this);
    }

    ~SometimesRooted() => Native.destroy(_handle);

    public void Send() => Native.draw(_handle); // expect: DL102
}

public sealed class LazyEngine
{
    private static readonly Lazy<LazyEngine> s_instance = new(() => new LazyEngine());
    private readonly IntPtr _handle = Native.create();

    private LazyEngine() { }

    ~LazyEngine() => Native.destroy(_handle);

    public static LazyEngine Instance => s_instance.Value;

    public void Send() => Native.draw(_handle);
}

public sealed class Surface : IDisposable
{
    private readonly bool _isOwner;
    private IntPtr _handle;

    public Surface(IntPtr handle, bool isOwner)
    {
        _handle = handle;
        _isOwner = isOwner;
    }

    ~Surface() => Dispose();

    public void Dispose()
    {
        if (_handle != IntPtr.Zero && _isOwner) Native.destroy(_handle);
        _handle = IntPtr.Zero;
        GC.SuppressFinalize(this);
    }

    public static Surface Borrow(IntPtr handle) => new(handle, false);

    public static void Lent(IntPtr handle) => Native.draw(new Surface(handle, false)._handle);

    public static void LentByFactory(IntPtr handle) => Native.draw(Borrow(handle)._handle);

    public static void Owned(IntPtr handle) => Native.draw(new Surface(handle, true)._handle); // expect: DL101, DL202
}

public static class Listening
{
    [System.Runtime.InteropServices.DllImport("kernel32")]
    static extern bool SetHandleInformation(IntPtr handle, int mask, int flags);

    public static void UsesTheListenerLater(System.Net.Sockets.TcpListener listener)
    {
        SetHandleInformation(listener.Server.Handle, 1, 0);
        listener.Start();
    }

    public static void LetsGoOfTheListener(System.Net.Sockets.TcpListener listener)
    {
        SetHandleInformation(listener.Server.Handle, 1, 0); // expect: DL101
    }
}

public class HandleTests
{
    private readonly System.Diagnostics.Process _process = System.Diagnostics.Process.GetCurrentProcess();

    [System.Runtime.InteropServices.DllImport("kernel32")]
    static extern int GetProcessId(IntPtr handle);

    [Fact]
    public void IsHeldByItsRunner() => GetProcessId(_process.Handle);

    [Fact]
    public void HasNoFinalizerLeft()
    {
        IntPtr handle;
        using (var process = System.Diagnostics.Process.GetCurrentProcess()) handle = process.Handle;
        GetProcessId(handle);
    }
}
