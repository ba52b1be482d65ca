using System;
using System.IO;
using System.Threading.Tasks;

public class Closed : IDisposable // expect: DL301 info
{
    public void Dispose() => GC.SuppressFinalize(this);
}

public sealed class Sealed : IDisposable
{
    public void Dispose() { }
}

public class Open : IDisposable
{
    public void Dispose()
    {
        Dispose(true);
        GC.SuppressFinalize(this);
    }

    protected virtual void Dispose(bool disposing) { }
}

public class OwnHook : IDisposable
{
    public void Dispose() => OnDisposed(); // expect: DL302 hint

    protected virtual void OnDisposed() { }
}

public class ClosedAsync : IAsyncDisposable // expect: DL301 info
{
    public ValueTask DisposeAsync() => default; // expect: DL302 hint
}

public class OpenAsync : IAsyncDisposable
{
    public async ValueTask DisposeAsync()
    {
        await DisposeAsyncCore();
        GC.SuppressFinalize(this);
    }

    protected virtual ValueTask DisposeAsyncCore() => default;
}

public class TaskCore : IAsyncDisposable
{
    public async ValueTask DisposeAsync()
    {
        await DisposeAsyncCore();
        GC.SuppressFinalize(this);
    }

    protected virtual Task DisposeAsyncCore() => Task.CompletedTask; // expect: DL301 info
}

public class PrivateCore : IDisposable
{
    public void Dispose()
    {
        Dispose(true);
        GC.SuppressFinalize(this);
    }

    private void Dispose(bool disposing) { } // expect: DL301 info
}

public sealed class PublicCore : IDisposable
{
    public void Dispose() => Dispose(true);

    public void Dispose(bool disposing) { } // expect: DL301 info
}

public sealed class UncalledCore : IDisposable
{
    public void Dispose() { }

    private void Dispose(bool disposing) { } // expect: DL301 info
}

public sealed class HidesCore : Open
{
    private new void Dispose(bool disposing) { } // expect: DL301 info
}

public sealed class HidesDispose : Open // expect: DL301 info
{
    public new void Dispose() { }
}

public static class Outer
{
    private class Hidden : IDisposable
    {
        public void Dispose() { }
    }
}

public sealed class NoInterface
{
    public void Dispose() { } // expect: DL305 info
}

public interface IModule
{
    void Dispose();
}

public sealed class Module : IModule
{
    public void Dispose() { }
}

public sealed class UnknownBase : Missing.Base
{
    public void Dispose() => GC.SuppressFinalize(this);
}

public ref struct Lease
{
    public void Dispose() { }
}

public sealed class NothingToSuppress : IDisposable
{
    public void Dispose() => GC.SuppressFinalize(this); // expect: DL310 hint
}

public sealed class FinalizerInOtherBuilds : IDisposable
{
#if TRACK_LEAKS
    ~FinalizerInOtherBuilds() { }
#endif

    public void Dispose() => GC.SuppressFinalize(this);
}

public sealed class Throws(bool isBusy, Stream stream) : IDisposable
{
    public void Dispose()
    {
        try { if (isBusy) throw new FileNotFoundException(); }
        catch (IOException) { }
        try { if (isBusy) throw new FormatException(); } // expect: DL308 info
        catch (IOException) { }
        try { stream.Flush(); }
        catch { throw; }
    }
}

sealed class DeletesOnRequest : IDisposable
{
    private readonly Stream _file = File.OpenRead("a");

    public void Dispose() => Dispose(false);

    private void Dispose(bool deletesFile)
    {
        _file.Dispose();
        if (deletesFile) File.Delete("a");
    }
}
