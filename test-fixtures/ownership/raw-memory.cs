using System.Buffers;
using System.Runtime.InteropServices;

unsafe class RawMemory
{
    private static IntPtr _kept;

    void Lost(string text) => use(Marshal.StringToHGlobalAnsi(text)); // expect: DL216

    void LostOnFailure()
    {
        var block = Marshal.AllocHGlobal(8); // expect: DL216
        if (use(block) != 0) return;
        Marshal.FreeHGlobal(block);
    }

    void Freed()
    {
        var block = IntPtr.Zero;
        try
        {
            block = Marshal.AllocHGlobal(8);
            use(block + 4);
        }
        finally
        {
            if (block != IntPtr.Zero) Marshal.FreeHGlobal(block);
        }
    }

    void FreedThroughCast()
    {
        var bytes = (byte*)Marshal.AllocHGlobal(8).ToPointer();
        Marshal.FreeHGlobal(new IntPtr(bytes));
    }

    [DllImport("table")] static extern void set_destructor(Action<IntPtr> destroy);

    void FreedByNativeCode(string text)
    {
        set_destructor(Marshal.FreeHGlobal);
        use(Marshal.StringToHGlobalAnsi(text));
    }

    void Kept() => _kept = Marshal.AllocHGlobal(8);

    void Pinned(byte[] data)
    {
        var pin = GCHandle.Alloc(data, GCHandleType.Pinned); // expect: DL216
        use(pin.AddrOfPinnedObject());
    }

    void Unpinned(byte[] data)
    {
        var pin = GCHandle.Alloc(data, GCHandleType.Pinned);
        try { use(pin.AddrOfPinnedObject()); }
        finally { if (pin.IsAllocated) pin.Free(); }
    }

    void GivenAsContext(object state) => use(GCHandle.ToIntPtr(GCHandle.Alloc(state)));

    void ReturnedTwice()
    {
        var buffer = ArrayPool<byte>.Shared.Rent(8);
        ArrayPool<byte>.Shared.Return(buffer);
        ArrayPool<byte>.Shared.Return(buffer); // expect: DL217
    }

    Memory<byte> Exposed()
    {
        var buffer = ArrayPool<byte>.Shared.Rent(8);
        try { return buffer.AsMemory(0, 4); } // expect: DL217
        finally { ArrayPool<byte>.Shared.Return(buffer); }
    }

    byte[] Copied()
    {
        var buffer = ArrayPool<byte>.Shared.Rent(8);
        try { return buffer.AsSpan(0, 4).ToArray(); }
        finally { ArrayPool<byte>.Shared.Return(buffer); }
    }

    void Grown(int rounds)
    {
        var buffer = ArrayPool<byte>.Shared.Rent(8);
        for (var i = 0; i < rounds; i++)
        {
            var larger = ArrayPool<byte>.Shared.Rent(buffer.Length * 2);
            buffer.CopyTo(larger, 0);
            ArrayPool<byte>.Shared.Return(buffer);
            buffer = larger;
        }
        ArrayPool<byte>.Shared.Return(buffer);
    }

    [DllImport("lib")] static extern int use(IntPtr block);
}

class FreedByNativeCode
{
    [System.Runtime.InteropServices.DllImport("kernel32")]
    static extern IntPtr LocalFree(IntPtr memory);

    [System.Runtime.InteropServices.DllImport("user32")]
    static extern IntPtr SetClipboardData(uint format, IntPtr memory);

    void Freed() => LocalFree(System.Runtime.InteropServices.Marshal.AllocHGlobal(4));

    void KeptOnSuccess(string text)
    {
        var memory = System.Runtime.InteropServices.Marshal.StringToHGlobalUni(text);
        if (SetClipboardData(13, memory) == IntPtr.Zero) System.Runtime.InteropServices.Marshal.FreeHGlobal(memory);
    }
}

unsafe class ReturnedByReference
{
    byte Copied() => *(byte*)NativeMemory.AllocZeroed(4); // expect: DL216

    ref byte Referred() => ref System.Runtime.CompilerServices.Unsafe.AsRef<byte>(NativeMemory.AllocZeroed(4));
}

sealed class SnapshotHandle : SafeHandle
{
    public SnapshotHandle() : base(IntPtr.Zero, true) { }

    public SnapshotHandle(IntPtr raw, bool isOwner) : base(IntPtr.Zero, isOwner) => SetHandle(raw);

    public override bool IsInvalid => handle == IntPtr.Zero;

    protected override bool ReleaseHandle() => CloseHandle(handle);

    [DllImport("kernel32")]
    static extern bool CloseHandle(IntPtr handle);
}

sealed class ViewHandle() : SafeHandle(IntPtr.Zero, true)
{
    public override bool IsInvalid => handle == IntPtr.Zero;

    protected override bool ReleaseHandle() => true;
}

class OwnSafeHandles
{
    [DllImport("kernel32")]
    static extern SnapshotHandle TakeSnapshot();

    [DllImport("kernel32")]
    static extern ViewHandle CurrentView();

    [DllImport("kernel32")]
    static extern bool Next(SafeHandle handle);

    bool Marshalled() => Next(TakeSnapshot()); // expect: DL202

    bool Disposed()
    {
        using var snapshot = TakeSnapshot();
        return Next(snapshot);
    }

    bool ReleasesNothing() => Next(CurrentView()); // expect: DL202 info

    bool Owned(IntPtr raw) => Next(new SnapshotHandle(raw, isOwner: true)); // expect: DL202

    bool Lent(IntPtr raw) => Next(new SnapshotHandle(raw, isOwner: false)); // expect: DL202 info

    bool Empty() => Next(new SnapshotHandle()); // expect: DL202 info
}

static class Roots
{
    static void ForGood(Action callback) => GCHandle.Alloc(callback); // expect: DL216 info

    static void PinsForGood(byte[] buffer) => GCHandle.Alloc(buffer, GCHandleType.Pinned); // expect: DL216
}

static class PoolTests
{
    static bool GivesTheSameAgain()
    {
        var first = ArrayPool<byte>.Shared.Rent(4);
        ArrayPool<byte>.Shared.Return(first);
        return ReferenceEquals(first, ArrayPool<byte>.Shared.Rent(4));
    }
}

static unsafe class Views
{
    static void FreedThroughSpan()
    {
        var bytes = new Span<byte>(NativeMemory.Alloc(4), 4);
        fixed (byte* start = bytes) NativeMemory.Free(start);
    }

    static void OnlyAnotherIsFreed()
    {
        var bytes = new Span<byte>(NativeMemory.Alloc(4), 4); // expect: DL216
        var other = NativeMemory.Alloc(4);
        bytes.Clear();
        NativeMemory.Free(other);
    }
}

ref struct NativeRows(int count)
{
    readonly IntPtr _rows = Marshal.AllocHGlobal(count);
    int _index = -1;

    public byte Current => Marshal.ReadByte(_rows, _index);

    public NativeRows GetEnumerator() => this;

    public bool MoveNext() => ++_index < count;

    public void Dispose() => Marshal.FreeHGlobal(_rows);

    static void DisposedByForeach()
    {
        foreach (var row in new NativeRows(4)) Console.WriteLine(row);
    }

    static void WalkedByHand()
    {
        var rows = new NativeRows(4); // expect: DL201
        while (rows.MoveNext()) Console.WriteLine(rows.Current);
    }
}

static unsafe class Adopted
{
    [DllImport("user32")] static extern IntPtr SetClipboardData(uint format, IntPtr memory);
    [DllImport("user32", EntryPoint = "PostMessageW")] static extern bool Post(IntPtr window, uint message, IntPtr a, IntPtr b);
    [DllImport("user32")] static extern bool SetWindowText(IntPtr window, IntPtr text);
    [DllImport("blob")] static extern IntPtr blob_new(IntPtr data, bool ownsData);
    [DllImport("blob")] static extern IntPtr blob_wrap(IntPtr data, delegate* unmanaged<IntPtr, void> release);
    [DllImport("blob")] static extern IntPtr blob_new_take(IntPtr data);

    [UnmanagedCallersOnly]
    static void Release(IntPtr data) => Marshal.FreeHGlobal(data);

    static void ByTheSystem(string text) => SetClipboardData(13, Marshal.StringToHGlobalUni(text));

    static void ByAWindow(IntPtr window, string text) => Post(window, 0x400, 0, Marshal.StringToHGlobalUni(text));

    static void OnlyCopied(IntPtr window, string text) => SetWindowText(window, Marshal.StringToHGlobalUni(text)); // expect: DL216

    static IntPtr ByFlag() => blob_new(Marshal.AllocHGlobal(8), true);

    static IntPtr FlagIsOff() => blob_new(Marshal.AllocHGlobal(8), false); // expect: DL216

    static IntPtr ByCallback() => blob_wrap(Marshal.AllocHGlobal(8), &Release);

    static IntPtr NoCallback() => blob_wrap(Marshal.AllocHGlobal(8), null); // expect: DL216

    static IntPtr ByName() => blob_new_take(Marshal.AllocHGlobal(8));

    static void WrittenDown(BinaryWriter writer) => writer.Write((long)Marshal.AllocHGlobal(8));

    static byte* Aligned() => (byte*)(((long)Marshal.AllocHGlobal(80) + 15) & ~15L);

    static void CopiedOut(IntPtr argv, string text)
    {
        var texts = new[] { Marshal.StringToHGlobalAnsi(text) };
        Marshal.Copy(texts, 0, argv, 1);
    }

    static void CopiedFrom(byte[] bytes) => Marshal.Copy(Marshal.AllocHGlobal(8), bytes, 0, 8); // expect: DL216
}

unsafe struct Utf8Argument
{
    private void* _start;

    public void Keeps(int length)
    {
        var bytes = new Span<byte>(NativeMemory.Alloc((nuint)length), length);
        _start = System.Runtime.CompilerServices.Unsafe.AsPointer(ref MemoryMarshal.GetReference(bytes));
    }

    public void Loses(int length)
    {
        var bytes = new Span<byte>(NativeMemory.Alloc((nuint)length), length); // expect: DL216
        bytes.Clear();
    }
}

static class Decoder
{
    [DllImport("images")] static extern IntPtr decode_into(IntPtr buffer, int size);
    [DllImport("images")] static extern IntPtr default_image();

    static void GetsItBack()
    {
        var buffer = Marshal.AllocHGlobal(8);
        buffer = decode_into(buffer, 8);
        Marshal.FreeHGlobal(buffer);
    }

    static void ReplacesIt()
    {
        var buffer = Marshal.AllocHGlobal(8); // expect: DL216
        buffer = default_image();
        Marshal.FreeHGlobal(buffer);
    }
}

static class GivenToNativeCode
{
    private delegate void Callback(IntPtr state);

    private struct Medium
    {
        public IntPtr Memory;
    }

    private static readonly Callback s_done = Marshal.FreeHGlobal;

    [DllImport("ole32")] private static extern void ReleaseStgMedium(ref Medium medium);
    [DllImport("ole32")] private static extern int PropVariantClear(ref Medium value);
    [DllImport("x")] private static extern void read_medium(ref Medium medium);
    [DllImport("x")] private static extern void start(IntPtr name, Callback done, IntPtr state);

    public static void Releases()
    {
        var medium = new Medium { Memory = Marshal.AllocHGlobal(1) };
        ReleaseStgMedium(ref medium);
    }

    public static void Clears()
    {
        var value = new Medium { Memory = Marshal.AllocCoTaskMem(1) };
        PropVariantClear(ref value);
    }

    public static void OnlyReads()
    {
        var medium = new Medium { Memory = Marshal.AllocHGlobal(1) }; // expect: DL216
        read_medium(ref medium);
    }

    public static void GivesState() => start(IntPtr.Zero, s_done, Marshal.AllocHGlobal(1));

    public static void GivesName() => start(Marshal.StringToHGlobalAnsi("a"), s_done, IntPtr.Zero); // expect: DL216
}
