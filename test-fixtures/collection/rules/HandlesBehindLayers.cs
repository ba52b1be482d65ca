using System.Runtime.InteropServices;

public interface INativeObject
{
    IntPtr Handle { get; }
}

public abstract class NativeObject : INativeObject, IDisposable
{
    private IntPtr _pointer;
    private readonly bool _owns;

    protected NativeObject(IntPtr pointer, bool owns) => (_pointer, _owns) = (pointer, owns);

    ~NativeObject() => Dispose(false);

    public virtual IntPtr Handle => _pointer == IntPtr.Zero ? throw new ObjectDisposedException(null) : _pointer;

    public static implicit operator IntPtr(NativeObject value) => value?.Handle ?? IntPtr.Zero;

    public IntPtr Detach()
    {
        IntPtr pointer = _pointer;
        _pointer = IntPtr.Zero;
        return pointer;
    }

    public void Dispose()
    {
        Dispose(true);
        GC.SuppressFinalize(this);
    }

    protected virtual void Dispose(bool disposing)
    {
        if (disposing) Flush();
        if (_owns && _pointer != IntPtr.Zero) Destroy();
        _pointer = IntPtr.Zero;
    }

    protected virtual void Flush() { }

    protected abstract void Destroy();
}

public sealed class Surface(IntPtr pointer, bool owns = true) : NativeObject(pointer, owns)
{
    public int Width => Native.width(Handle); // expect: DL102

    public void Paint(Surface source)
    {
        Native.paint(Handle, source.Handle); // expect: DL101
        GC.KeepAlive(this);
    }

    public Surface Cleared()
    {
        Native.clear(Handle);
        return this;
    }

    protected override void Flush() => Native.clear(Handle);

    protected override void Destroy() => Native.destroy(Handle);
}

public sealed class Window(IntPtr pointer) : NativeObject(pointer, false)
{
    public int Width => Native.width(Handle);

    protected override void Destroy() { }
}

public static class Painting
{
    public static void ThroughInterface(INativeObject target) => Native.clear(target.Handle); // expect: DL101

    public static void ThroughConversion(Surface target) => Native.clear(target); // expect: DL101

    public static void ThroughConstraint<T>(T target) where T : NativeObject => Native.clear(target.Handle); // expect: DL101

    public static void ThroughCast(object target) => Native.clear(((Surface)target).Handle); // expect: DL101

    public static void ThroughHelper(Surface target) => Native.clear(HandleOf(target)); // expect: DL101

    public static void ThroughWrapper(Surface target) => Checked(target.Handle); // expect: DL101

    public static void WhenGiven(Surface target) => Native.clear(target?.Handle ?? IntPtr.Zero); // expect: DL101

    public static void WrapperKeepsIt(Surface target) => Holding(target, target.Handle);

    public static void Detached(Surface target) => Native.destroy(target.Detach());

    public static string OnlyPrinted(Surface target) => $"{target.Handle} {target.Handle.ToString()}";

    public static void OnlyRemembered(Surface target, HashSet<IntPtr> seen) => seen.Add(target.Handle);

    private static IntPtr HandleOf(INativeObject value) => value is null ? IntPtr.Zero : value.Handle;

    private static void Checked(IntPtr surface)
    {
        if (surface != IntPtr.Zero) Native.clear(surface);
    }

    private static void Holding(object owner, IntPtr surface)
    {
        Native.clear(surface);
        GC.KeepAlive(owner);
    }
}

static class Native
{
    [DllImport("paint")] internal static extern int width(IntPtr surface);
    [DllImport("paint")] internal static extern void clear(IntPtr surface);
    [DllImport("paint")] internal static extern void paint(IntPtr surface, IntPtr source);
    [DllImport("paint")] internal static extern void destroy(IntPtr surface);
}
