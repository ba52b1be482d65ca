using System;
using System.IO;
using System.Runtime.InteropServices;
using System.Threading;
using System.Threading.Tasks;

public abstract class Finalized : IDisposable
{
    ~Finalized() => Dispose(false);

    public void Dispose()
    {
        Dispose(true);
        GC.SuppressFinalize(this);
    }

    protected abstract void Dispose(bool disposing);

    [DllImport("db")] protected static extern int db_shutdown();
}

public static class Errors
{
    public static void Fail() => throw new IOException();

    public static void Check(int code)
    {
        if (code != 0) throw new IOException();
    }
}

public sealed class Waits(Task<int> work, object gate) : Finalized
{
    protected override void Dispose(bool disposing)
    {
        Thread.Sleep(10); // expect: DL403
        work.Wait(); // expect: DL403
        work.GetAwaiter().GetResult(); // expect: DL403
        work.Wait(0);
        lock (gate) db_shutdown(); // expect: DL403 info
        if (disposing) work.Wait();
    }
}

public sealed class Throws : Finalized
{
    private bool _isClosed;

    protected override void Dispose(bool disposing)
    {
        Close();
        Errors.Check(db_shutdown()); // expect: DL403 info
        if (db_shutdown() < 0) Errors.Fail(); // expect: DL403
    }

    private void Close()
    {
        if (_isClosed) throw new ObjectDisposedException(nameof(Throws));
        if (db_shutdown() != 0) throw new IOException(); // expect: DL403
        _isClosed = true;
    }
}

public sealed class Catches : Finalized
{
    protected override void Dispose(bool disposing)
    {
        try { Close(); }
        catch (IOException) { }
    }

    private void Close()
    {
        if (db_shutdown() != 0) throw new IOException();
    }
}

public sealed class ChecksTwice : Finalized
{
    private IntPtr Pointer { get; set; }

    protected override void Dispose(bool disposing)
    {
        if (Pointer != IntPtr.Zero) Release();
        Rewritten.Call(Pointer);
    }

    private void Release()
    {
        if (Pointer == IntPtr.Zero) throw new InvalidOperationException();
        Marshal.Release(Pointer);
    }
}

public sealed class Unwritten : Finalized
{
    protected override void Dispose(bool disposing) => throw new NotImplementedException(); // expect: DL403
}

internal static class Rewritten
{
    public static void Call(IntPtr pointer) => throw new NotImplementedException();
}
