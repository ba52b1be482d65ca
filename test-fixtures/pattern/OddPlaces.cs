// A fix that moves or writes code must heed what is around it: `unsafe`, `readonly`, `async`, a lock, a local.
using System;
using System.IO;
using System.Runtime.InteropServices;
using System.Threading.Tasks;

public class FreesInDispose : IDisposable // expect: DL301 info
{
    private unsafe void* _memory; // expect: DL307

    public unsafe FreesInDispose() => _memory = NativeMemory.Alloc(4);

    public unsafe void Dispose() // expect: DL302 hint
    {
        if (_memory == null) return;
        NativeMemory.Free(_memory);
        _memory = null;
    }
}

public sealed class NeverFrees : IDisposable
{
    private unsafe void* _memory; // expect: DL307

    public unsafe NeverFrees() => _memory = NativeMemory.Alloc(4);

    public void Dispose()
    {
    }
}

public class HasEmptyCore : IDisposable
{
    private IntPtr _memory; // expect: DL307

    public unsafe HasEmptyCore() => _memory = (IntPtr)NativeMemory.Alloc(4);

    public void Dispose()
    {
        Dispose(true);
        GC.SuppressFinalize(this);
    }

    protected virtual void Dispose(bool disposing)
    {
    }
}

public class ClearsAsynchronously : IAsyncDisposable // expect: DL301 info
{
    private unsafe void* _cursor;

    public unsafe ValueTask DisposeAsync() // expect: DL302 hint
    {
        _cursor = null;
        return default;
    }
}

public unsafe class ReadsLater
{
    public Task<string> Read(string path)
    {
        using var reader = File.OpenText(path);
        return reader.ReadToEndAsync(); // expect: DL210
    }
}

public struct ReadonlyDispose : IDisposable
{
    private IntPtr _memory;

    public ReadonlyDispose(int size) => _memory = Marshal.AllocHGlobal(size);

    public readonly void Dispose() => Marshal.FreeHGlobal(_memory); // expect: DL306 info
}

public class AwaitsInDispose : IDisposable // expect: DL301 info
{
    private readonly FileStream _file = File.OpenRead("a");

    public async void Dispose() // expect: DL302 hint
    {
        await _file.FlushAsync();
        _file.Dispose();
    }
}

public class AssignsFirst : IDisposable // expect: DL301 info
{
    private readonly FileStream _file = File.OpenRead("a");
    private IntPtr _memory = Marshal.AllocHGlobal(8); // expect: DL307

    public void Dispose() // expect: DL302 hint
    {
        int last;
        last = Environment.TickCount;
        _file.Dispose();
        Marshal.FreeHGlobal(_memory);
        _memory = IntPtr.Zero;
        Marshal.SetLastSystemError(last);
    }
}

public sealed class LeavesUnderLock(string path) : FileStream(path, FileMode.Open)
{
    public override async ValueTask DisposeAsync() // expect: DL304
    {
        lock (this)
        {
            if (Length == 0) return;
        }
        await Task.Yield();
    }
}

public partial class HasPlatformHalf : IDisposable // expect: DL301 info
{
    private readonly FileStream _file = File.OpenRead("a");
    private IntPtr _memory = Marshal.AllocHGlobal(8); // expect: DL307

    public void Dispose() => PlatformDispose(); // expect: DL302 hint

    partial void PlatformDispose();

    partial void PlatformDispose()
    {
        _file.Dispose();
        Marshal.FreeHGlobal(_memory);
        _memory = IntPtr.Zero;
    }
}
