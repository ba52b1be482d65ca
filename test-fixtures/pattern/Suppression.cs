using System;
using System.IO;
using System.Runtime.InteropServices;
using System.Threading;

public sealed class Forgets : IDisposable
{
    private IntPtr _block = Marshal.AllocHGlobal(8);

    ~Forgets() => Free();

    void IDisposable.Dispose() => Free(); // expect: DL302

    private void Free() => Marshal.FreeHGlobal(Interlocked.Exchange(ref _block, IntPtr.Zero));
}

public sealed class SuppressesInHelper : IDisposable
{
    private IntPtr _block = Marshal.AllocHGlobal(8);

    ~SuppressesInHelper() => Dispose(false);

    public void Dispose() => Dispose(true);

    private void Dispose(bool disposing)
    {
        Marshal.FreeHGlobal(_block);
        _block = IntPtr.Zero;
        if (disposing) GC.SuppressFinalize(this);
    }
}

public sealed class NeedsItsFinalizer : IDisposable
{
    private readonly IntPtr _block = Marshal.AllocHGlobal(8);

    ~NeedsItsFinalizer() => Marshal.FreeHGlobal(_block);

    public void Dispose() { }
}

public class Swapped : IDisposable
{
    private readonly StreamWriter _log = new("log");

    ~Swapped() => Dispose(true); // expect: DL303

    public void Dispose()
    {
        Dispose(false); // expect: DL303
        GC.SuppressFinalize(this);
    }

    protected virtual void Dispose(bool disposing)
    {
        if (disposing) _log.Dispose();
    }
}

public class OtherConvention : IDisposable
{
    private readonly StreamWriter _log = new("log");

    ~OtherConvention() => Dispose(true);

    public void Dispose()
    {
        Dispose(false);
        GC.SuppressFinalize(this);
    }

    protected virtual void Dispose(bool finalizing)
    {
        if (!finalizing) _log.Dispose();
    }
}

public sealed class OtherMeaning(string path) : IDisposable
{
    public void Dispose() => Dispose(false);

    public void Discard() => Dispose(true);

    private void Dispose(bool delete)
    {
        if (delete) File.Delete(path);
    }
}

public sealed class ThroughAHelper : IDisposable
{
    ~ThroughAHelper() => Console.WriteLine("leaked");

    public void Dispose() => Retire(this);

    private static void Retire(object done) => GC.SuppressFinalize(done);
}

public sealed class IgnoresItsFlag : IDisposable
{
    private IntPtr _memory = System.Runtime.InteropServices.Marshal.AllocHGlobal(8);

    ~IgnoresItsFlag() => Dispose(true); // expect: DL303 info

    public void Dispose()
    {
        Dispose(true);
        GC.SuppressFinalize(this);
    }

    private void Dispose(bool _)
    {
        System.Runtime.InteropServices.Marshal.FreeHGlobal(_memory);
        _memory = IntPtr.Zero;
    }
}
