using System.Runtime.InteropServices;

public sealed class Tensor
{
    public IntPtr Handle { get; } = Native.create();

    ~Tensor() => Native.destroy(Handle);

    public Reference Reference => new(this, Handle);

    public unsafe Span<float> Data => new(Native.data(Handle), 16); // expect: DL102
}

public readonly struct Reference(Tensor owner, IntPtr handle)
{
    public Tensor Owner { get; } = owner;

    public IntPtr Handle { get; } = handle;
}

public struct Options
{
    public IntPtr Mask;
    public int Flags;
}

public sealed class Slice
{
    private readonly Tensor _whole;
    private readonly IntPtr _handle;

    public Slice(Tensor whole)
    {
        _whole = whole;
        _handle = whole.Handle;
    }

    public void Print() => Native.print(_handle); // expect: DL101

    public void PrintWhole() => Native.print(_whole.Handle); // expect: DL101

    public void PrintSafely()
    {
        Native.print(_handle);
        GC.KeepAlive(_whole);
    }
}

public static unsafe class Tensors
{
    public static void InLiteral(Tensor first, Tensor second)
    {
        Native.concat([first.Handle, second.Handle]); // expect: DL101
        GC.KeepAlive(first);
    }

    public static void InLoop(Tensor[] parts)
    {
        var handles = new IntPtr[parts.Length];
        for (int i = 0; i < handles.Length; i++) handles[i] = parts[i].Handle; // expect: DL101
        Native.concat(handles);
    }

    public static void InLoopSafely(Tensor[] parts)
    {
        var handles = new IntPtr[parts.Length];
        for (int i = 0; i < handles.Length; i++) handles[i] = parts[i].Handle;
        Native.concat(handles);
        GC.KeepAlive(parts);
    }

    public static void InList(IEnumerable<Tensor> parts)
    {
        var handles = new List<IntPtr>();
        foreach (Tensor part in parts) handles.Add(part.Handle); // expect: DL101
        Native.concat(handles.ToArray());
    }

    public static void Projected(IEnumerable<Tensor> parts)
    {
        Native.concat(parts.Select(part => part.Handle).ToArray()); // expect: DL101
    }

    public static void ProjectedSafely(IEnumerable<Tensor> parts)
    {
        Tensor[] all = parts.ToArray();
        Native.concat(all.Select(part => part.Handle).ToArray());
        GC.KeepAlive(all);
    }

    public static void OnStack(ReadOnlySpan<Tensor> parts)
    {
        IntPtr* handles = stackalloc IntPtr[2];
        handles[0] = parts[0].Handle; // expect: DL101
        Native.concat(handles);
    }

    public static void InStruct(Tensor mask)
    {
        var options = new Options { Mask = mask.Handle, Flags = 1 }; // expect: DL101
        Native.apply(ref options);
    }

    public static void WithItsOwner(Reference reference) => Native.print(reference.Handle); // expect: DL101

    public static void WithItsOwnerKept(Reference reference)
    {
        Native.print(reference.Handle);
        GC.KeepAlive(reference.Owner);
    }

    public static void ThroughSpan(Tensor tensor, float[] target) => tensor.Data.CopyTo(target); // expect: DL101

    public static float OneElement(Tensor tensor) => tensor.Data[0];

    public static IntPtr Dangling() => new Tensor().Handle; // expect: DL101
}

static unsafe class Native
{
    [DllImport("nn")] internal static extern IntPtr create();
    [DllImport("nn")] internal static extern float* data(IntPtr tensor);
    [DllImport("nn")] internal static extern void print(IntPtr tensor);
    [DllImport("nn")] internal static extern void concat(IntPtr[] tensors);
    [DllImport("nn")] internal static extern void concat(IntPtr* tensors);
    [DllImport("nn")] internal static extern void apply(ref Options options);
    [DllImport("nn")] internal static extern void destroy(IntPtr tensor);
}
