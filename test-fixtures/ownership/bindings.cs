using System.Runtime.InteropServices;

sealed class Document : IDisposable
{
    public void Dispose() { }

    public Page NewPage() => new(this);

    public void Adopt(Page page) => page.MarkAdopted();

    public void Measure(Page page) => page.MarkMeasured();
}

sealed class Page(Document document) : IDisposable
{
    private static readonly Action<IntPtr> s_close = Marshal.GetDelegateForFunctionPointer<Action<IntPtr>>(IntPtr.Zero);
    private bool _isAdopted;
    private bool _isMeasured;

    public Document Document { get; } = document;

    ~Page() => Dispose(false);

    public void MarkAdopted() => _isAdopted = true;

    public void MarkMeasured() => _isMeasured = true;

    public void Dispose()
    {
        Dispose(true);
        GC.SuppressFinalize(this);
    }

    private void Dispose(bool disposing)
    {
        if (!_isAdopted) s_close(IntPtr.Zero);
    }
}

class Pages
{
    void Measured(Document document)
    {
        var page = document.NewPage(); // expect: DL201
        document.Measure(page);
    }

    void Adopted(Document document)
    {
        var page = document.NewPage();
        document.Adopt(page);
    }
}

sealed class Store : IDisposable
{
    private readonly Stream _file = File.OpenRead("a");

    public Table Open(int index)
    {
        var table = new Table(this);
        Table.Recent = table;
        return table;
    }

    public Options Configure() => new(this);

    public Reading Read() => new(this);

    public void Shut() => _file.Dispose();

    public void Dispose() => Shut();
}

sealed class Reading(Store store)
{
    public void Finish() => store.Shut();
}

sealed class Table(Store store)
{
    public static Table Recent;

    public int Count() => store.GetHashCode();
}

sealed class Options(Store store)
{
    public Store Done() => store;
}

class Stores
{
    int UsesHelper()
    {
        var store = new Store(); // expect: DL201
        return store.Open(0).Count();
    }

    Table ReturnsHelper()
    {
        var store = new Store(); // expect: DL201 info
        return store.Open(0);
    }

    void EndsThroughHelper()
    {
        var store = new Store();
        store.Read().Finish();
    }

    void ComesBackThroughHelper()
    {
        using var store = new Store().Configure().Done();
    }
}

sealed class WriteRequest : IDisposable
{
    GCHandle _self;

    public WriteRequest() => _self = GCHandle.Alloc(this);

    public IntPtr Cookie => GCHandle.ToIntPtr(_self);

    public void Dispose()
    {
        if (_self.IsAllocated) _self.Free();
    }

    static void LeavesItToTheCallback()
    {
        var request = new WriteRequest(); // expect: DL201 info
        if (start_write(request.Cookie) < 0) request.Dispose();
    }

    static void Forgets()
    {
        var request = new WriteRequest(); // expect: DL201
        start_write(request.Cookie);
    }

    [DllImport("loop")] static extern int start_write(IntPtr cookie);
}

struct Descriptor(int size) : IDisposable
{
    readonly IntPtr _buffer = Marshal.AllocHGlobal(size);

    public void Dispose() => Marshal.FreeHGlobal(_buffer);
}

static class OutStructs
{
    [DllImport("auth")]
    static extern int Accept(out Descriptor output);

    static void Replace(out Descriptor output) => output = default;

    static void FilledByNativeCode()
    {
        var output = new Descriptor(16);
        Accept(out output);
        output.Dispose();
    }

    static void Replaced()
    {
        var output = new Descriptor(16);
        Replace(out output); // expect: DL204
        output.Dispose();
    }
}

abstract class NativeObject(IntPtr pointer) : IDisposable
{
    protected IntPtr Pointer = pointer;

    ~NativeObject() => Destroy();

    public void Dispose()
    {
        Destroy();
        GC.SuppressFinalize(this);
    }

    protected abstract void Destroy();
}

sealed class Camera : NativeObject
{
    private readonly bool _isExternal;

    public Camera() : base(camera_new()) { }

    public Camera(IntPtr lent) : base(lent) => _isExternal = true;

    public int Zoom => 1;

    protected override void Destroy()
    {
        if (!_isExternal && Pointer != IntPtr.Zero) camera_free(Pointer);
        Pointer = IntPtr.Zero;
    }

    [DllImport("scene")] static extern IntPtr camera_new();
    [DllImport("scene")] static extern IntPtr camera_current();
    [DllImport("scene")] static extern void camera_free(IntPtr camera);

    static int ZoomOfOwn() => new Camera().Zoom; // expect: DL202

    static int ZoomOfCurrent() => new Camera(camera_current()).Zoom; // expect: DL202 info
}

sealed class Device : SafeHandle
{
    public static readonly Device Zero = new();

    public Device() : base(IntPtr.Zero, ownsHandle: true) { }

    public override bool IsInvalid => handle == IntPtr.Zero;

    public static bool operator ==(Device left, Device right) => left.handle == right.handle;

    public static bool operator !=(Device left, Device right) => !(left == right);

    protected override bool ReleaseHandle() => device_free(handle);

    [DllImport("usb")] static extern Device device_find();
    [DllImport("usb")] static extern bool device_free(IntPtr device);

    static Device FindAny()
    {
        var found = device_find();
        return found == Zero ? null : found;
    }

    static bool IsUsable(SafeHandle handle) => !handle.IsInvalid;

    static Device FindUsable()
    {
        var found = device_find();
        return IsUsable(found) ? found : null;
    }

    static Device FindOther(Device known)
    {
        var found = device_find(); // expect: DL201
        return found == known ? null : found;
    }
}

struct Slice : IDisposable
{
    public IntPtr Start;
    public int Length;

    public void Dispose() => slice_release(this);

    [DllImport("slices")] static extern IntPtr slice_new(int length);
    [DllImport("slices")] static extern void slice_print(Slice slice);
    [DllImport("slices")] static extern void slice_release(Slice slice);

    Slice(int length) => (Start, Length) = (slice_new(length), length);

    static Slice Read() => new(8);

    static void Releases()
    {
        var slice = Read();
        slice_release(slice);
    }

    static void Prints()
    {
        var slice = Read(); // expect: DL201
        slice_print(slice);
    }
}
