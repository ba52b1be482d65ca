using System.Runtime.InteropServices;

public abstract class Api
{
    public static Api Instance = null!;

    public abstract void Run(IntPtr job);
}

public delegate void RunFunction(IntPtr job);

public struct Unknown
{
    public unsafe void** Table;

    public unsafe int Ping() => ((delegate* unmanaged<int>)Table[3])();
}

public sealed unsafe partial class Job
{
    private static RunFunction s_run = null!;
    private static delegate* unmanaged<IntPtr, void> s_pointer;
    private readonly IntPtr _job = create();

    ~Job() => destroy(_job);

    public void Extern() => run(_job); // expect: DL102

    public void Generated() => generated(_job); // expect: DL102

    public void Abstract() => Api.Instance.Run(_job); // expect: DL102

    public void BoundLate() => s_run(_job); // expect: DL102

    public void FunctionPointer() => s_pointer(_job); // expect: DL102

    public int VirtualTable() => ((delegate* unmanaged<IntPtr, int>)(*(void***)_job)[3])(_job); // expect: DL102

    public int StructMethod() => ((Unknown*)_job)->Ping(); // expect: DL102

    public void Generic() => Apply(_job, run); // expect: DL102

    public void Copied(byte[] target) => Marshal.Copy(_job + 8, target, 0, target.Length); // expect: DL102

    public void ByReference() => peek(in _job);

    public long Address() => _job.ToInt64();

    public byte FirstByte() => *(byte*)_job;

    public void Unresolved() => Missing.Run(_job);

    private static void Apply<T>(T value, Action<T> action) => action(value);

    [LibraryImport("jobs")] private static partial void generated(IntPtr job);
    [DllImport("jobs")] private static extern IntPtr create();
    [DllImport("jobs")] private static extern void run(IntPtr job);
    [DllImport("jobs")] private static extern void peek(in IntPtr job);
    [DllImport("jobs")] private static extern void destroy(IntPtr job);
}

public sealed class Descriptor(int descriptor, int mode)
{
    ~Descriptor() => close(descriptor);

    public void Sync() => fsync(descriptor); // expect: DL102

    public void Mask() => umask(mode);

    public void Print() => Console.WriteLine(descriptor);

    [DllImport("libc")] private static extern int fsync(int descriptor);
    [DllImport("libc")] private static extern int umask(int mode);
    [DllImport("libc")] private static extern int close(int descriptor);
}

public sealed class Buffer(IntPtr device, int size)
{
    private IntPtr _buffer = allocate(device);

    ~Buffer()
    {
        if (_buffer != IntPtr.Zero) destroy(device, _buffer, size);
    }

    public void Fill() => fill(_buffer); // expect: DL102

    public void Wait() => wait(device, size);

    public void Close()
    {
        IntPtr taken = Interlocked.Exchange(ref _buffer, IntPtr.Zero);
        fill(taken);
    }

    [DllImport("gpu")] private static extern IntPtr allocate(IntPtr device);
    [DllImport("gpu")] private static extern void fill(IntPtr buffer);
    [DllImport("gpu")] private static extern void wait(IntPtr device, int size);
    [DllImport("gpu")] private static extern void destroy(IntPtr device, IntPtr buffer, int size);
}

public sealed class Swig
{
    private HandleRef _self;

    public Swig(IntPtr pointer) => _self = new HandleRef(this, pointer);

    ~Swig() => delete(_self);

    public void Safe() => touch(_self);

    public void Bare() => touch(_self.Handle); // expect: DL102

    [DllImport("swig")] private static extern void touch(HandleRef self);
    [DllImport("swig")] private static extern void touch(IntPtr self);
    [DllImport("swig")] private static extern void delete(HandleRef self);
}

sealed unsafe class PinsItsBlock
{
    private readonly void* _block = System.Runtime.InteropServices.NativeMemory.Alloc(8);

    ~PinsItsBlock() => System.Runtime.InteropServices.NativeMemory.Free(_block);

    public System.Buffers.MemoryHandle Pin() => new(_block);

    public void Clear() => System.Runtime.InteropServices.NativeMemory.Clear(_block, 8); // expect: DL102
}
