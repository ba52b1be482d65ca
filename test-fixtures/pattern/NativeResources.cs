using System;
using System.Collections.Generic;
using System.Runtime.InteropServices;
using System.Threading;

public abstract class Finalized : IDisposable
{
    ~Finalized() => Dispose(false);

    public void Dispose()
    {
        Dispose(true);
        GC.SuppressFinalize(this);
    }

    protected abstract void Dispose(bool disposing);

    [DllImport("db")] protected static extern IntPtr db_open();
    [DllImport("db")] protected static extern void db_close(IntPtr db);
    [DllImport("db")] protected static extern void db_sync(IntPtr db);
}

public sealed class FreesTwice : Finalized
{
    private readonly IntPtr _db = db_open();

    protected override void Dispose(bool disposing)
    {
        db_sync(_db);
        if (_db != IntPtr.Zero) Close(_db); // expect: DL306
    }

    private static void Close(IntPtr db) => db_close(db);
}

public sealed class FlagIsNeverSet : Finalized
{
    private readonly IntPtr _db = db_open();
    private bool _disposed;

    protected override void Dispose(bool disposing)
    {
        if (_disposed) return;
        db_close(_db); // expect: DL306
    }
}

public sealed class FlagGuardsOtherCode : Finalized
{
    private readonly IntPtr _db = db_open();
    private bool _disposed;

    protected override void Dispose(bool disposing)
    {
        if (!_disposed) _disposed = true;
        db_close(_db); // expect: DL306
    }
}

public sealed class Flagged : Finalized
{
    private readonly IntPtr _db = db_open();
    private int _state;

    protected override void Dispose(bool disposing)
    {
        if (Interlocked.Increment(ref _state) == 1) Close();
    }

    private void Close() => db_close(_db);
}

public sealed class Reset : Finalized
{
    private IntPtr _db = db_open();

    protected override void Dispose(bool disposing)
    {
        db_close(_db);
        _db = IntPtr.Zero;
    }
}

public sealed class FreesCopy(byte[] bytes) : Finalized
{
    private readonly GCHandle _pin = GCHandle.Alloc(bytes, GCHandleType.Pinned);

    protected override void Dispose(bool disposing)
    {
        if (_pin.IsAllocated) _pin.Free(); // expect: DL306
    }
}

public sealed class FreesInPlace(byte[] bytes) : Finalized
{
    private GCHandle _pin = GCHandle.Alloc(bytes, GCHandleType.Pinned);

    protected override void Dispose(bool disposing)
    {
        if (_pin.IsAllocated) _pin.Free();
    }
}

public sealed class UnderDisposing : Finalized
{
    private IntPtr _db = db_open(); // expect: DL307

    protected override void Dispose(bool disposing)
    {
        if (!disposing) return;
        db_close(_db);
        _db = IntPtr.Zero;
    }
}

public sealed class Borrows : Finalized
{
    private readonly IntPtr _db = db_open();

    protected override void Dispose(bool disposing) { }
}

public sealed unsafe class NoFinalizer : IDisposable
{
    private byte* _bytes = (byte*)NativeMemory.Alloc(8); // expect: DL307

    public void Dispose()
    {
        NativeMemory.Free(_bytes);
        _bytes = null;
    }
}

public sealed class NeverFreed
{
    private readonly IntPtr _name = Marshal.StringToHGlobalAnsi("name"); // expect: DL307
}

public sealed class RootsItself : IDisposable
{
    private readonly IntPtr _table = Marshal.AllocHGlobal(8);
    private GCHandle _self;

    public RootsItself() => _self = GCHandle.Alloc(this);

    public void Dispose()
    {
        if (_self.IsAllocated) _self.Free();
    }
}

public sealed class Scratchpad
{
    private IntPtr _block;

    public void Work()
    {
        _block = Marshal.AllocHGlobal(8);
        Marshal.FreeHGlobal(_block);
    }
}

public sealed class Descriptor : IDisposable
{
    private readonly int _file = Open("file"); // expect: DL307

    public void Dispose() => close(_file); // expect: DL306

    private static int Open(string path) => open(path, 0);

    [DllImport("libc")] private static extern int open(string path, int flags);
    [DllImport("libc")] private static extern int close(int file);
}

public sealed class Adopts : Finalized
{
    private IntPtr _db; // expect: DL307

    public Adopts(IntPtr db) => _db = db;

    protected override void Dispose(bool disposing)
    {
        if (disposing) db_close(_db);
        _db = IntPtr.Zero;
    }
}

public sealed class GivesHandleOut : IDisposable
{
    public IntPtr Handle { get; private set; } = db_open(); // expect: DL307 info

    public void Dispose()
    {
        db_close(Handle);
        Handle = IntPtr.Zero;
    }

    [DllImport("db")] private static extern IntPtr db_open();
    [DllImport("db")] private static extern void db_close(IntPtr db);
}

public sealed class FreesPagesTwice(IntPtr[] pages) : Finalized
{
    protected override void Dispose(bool disposing)
    {
        foreach (var page in pages) Marshal.FreeHGlobal(page); // expect: DL306
    }
}

public sealed class ClearsPages(List<IntPtr> pages) : Finalized
{
    protected override void Dispose(bool disposing)
    {
        foreach (var page in pages) Marshal.FreeHGlobal(page);
        pages.Clear();
    }
}

public sealed unsafe class Rewrapped
{
    private readonly void* _bytes = Marshal.AllocHGlobal(8).ToPointer(); // expect: DL307
}

public sealed class OpensAndCloses
{
    private IntPtr _db; // expect: DL307 info

    public void Open() => _db = db_open();

    public void Close() => db_close(_db);

    [DllImport("db")] private static extern IntPtr db_open();
    [DllImport("db")] private static extern void db_close(IntPtr db);
}

public sealed class WatchesItself
{
    private readonly GCHandle _self; // expect: DL307

    public WatchesItself() => _self = GCHandle.Alloc(this, GCHandleType.Weak);
}

sealed class FreesThroughDelegate
{
    private readonly IntPtr _memory = Marshal.AllocHGlobal(1);
    private readonly Action _free;

    public FreesThroughDelegate() => _free = () => Marshal.FreeHGlobal(_memory);

    ~FreesThroughDelegate() => _free?.Invoke();
}

sealed class SavesAndFreesThroughDelegate
{
    private readonly IntPtr _memory = Marshal.AllocHGlobal(1);
    private readonly Action _free;

    public SavesAndFreesThroughDelegate() => _free = () => Marshal.FreeHGlobal(_memory);

    ~SavesAndFreesThroughDelegate() // expect: DL405 info
    {
        System.IO.File.WriteAllText("state.txt", "closed");
        _free();
    }
}

sealed class RefusesSecondDispose : IDisposable
{
    private readonly IntPtr _memory = Marshal.AllocHGlobal(1);
    private bool _disposed;

    ~RefusesSecondDispose() => Marshal.FreeHGlobal(_memory);

    public void Dispose()
    {
        ObjectDisposedException.ThrowIf(_disposed, this);
        _disposed = true;
        Marshal.FreeHGlobal(_memory);
        GC.SuppressFinalize(this);
    }
}

public sealed class LeavesBufferToGuard : IDisposable
{
    private readonly IntPtr _buffer = Marshal.AllocHGlobal(8);
    private readonly IntPtr _forgotten = Marshal.AllocHGlobal(8); // expect: DL307
    private readonly Guard _guard;

    public LeavesBufferToGuard() => _guard = new Guard(_buffer);

    public void Dispose() => _guard.Dispose();

    private sealed class Guard(IntPtr buffer) : SafeHandle(IntPtr.Zero, true)
    {
        public override bool IsInvalid => false;

        protected override bool ReleaseHandle()
        {
            Marshal.FreeHGlobal(buffer);
            return true;
        }
    }
}

public sealed class RootedByItsFactory
{
    private GCHandle _self;

    public static RootedByItsFactory Create()
    {
        var made = new RootedByItsFactory();
        made._self = GCHandle.Alloc(made);
        return made;
    }
}

public sealed class LeavesBufferToPackage
{
    private readonly IntPtr _buffer = Marshal.AllocHGlobal(8);

    public LeavesBufferToPackage(AbsentScope scope) => scope.Track(_buffer);
}

public sealed class HeldMutex(IntPtr mutex) : IDisposable
{
    private readonly IntPtr _mutex = mutex;

    [DllImport("kernel32")]
    private static extern bool ReleaseMutex(IntPtr mutex);

    public void Dispose() => ReleaseMutex(_mutex);
}

internal sealed class Pin : IDisposable
{
    private GCHandle _handle; // expect: DL307 info

    private Pin(byte[] bytes) => _handle = GCHandle.Alloc(bytes, GCHandleType.Pinned);

    public void Dispose()
    {
        if (_handle.IsAllocated) _handle.Free();
    }

    static Pin Of(byte[] bytes) => new(bytes);

    static void Send(byte[] head, byte[] body)
    {
        using var first = new Pin(head);
        using var second = Of(body);
    }
}

internal sealed class KeptPin : IDisposable
{
    private GCHandle _handle; // expect: DL307

    private KeptPin(byte[] bytes) => _handle = GCHandle.Alloc(bytes, GCHandleType.Pinned);

    public void Dispose()
    {
        if (_handle.IsAllocated) _handle.Free();
    }

    public static KeptPin Of(byte[] bytes) => new(bytes);
}

[System.Runtime.InteropServices.StructLayout(System.Runtime.InteropServices.LayoutKind.Sequential)]
sealed class Variant(string text)
{
    IntPtr _text = System.Runtime.InteropServices.Marshal.StringToCoTaskMemUni(text);

    ~Variant() => PropVariantClear(this);

    [System.Runtime.InteropServices.DllImport("ole32")] static extern void PropVariantClear(Variant variant);
}
