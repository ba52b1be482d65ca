using System;
using System.IO;
using System.Net.Http;
using System.Runtime.InteropServices;
using System.Threading;
using System.Threading.Tasks;

public class Channel : IDisposable, IAsyncDisposable
{
    private readonly FileStream _file = File.Create("channel");

    public void Dispose()
    {
        Dispose(true);
        GC.SuppressFinalize(this);
    }

    public async ValueTask DisposeAsync()
    {
        await DisposeAsyncCore();
        Dispose(false);
        GC.SuppressFinalize(this);
    }

    protected virtual ValueTask DisposeAsyncCore() => _file.DisposeAsync();

    protected virtual void Dispose(bool disposing)
    {
        if (disposing) _file.Dispose();
    }
}

public class Never : Channel
{
    protected override void Dispose(bool disposing) => Console.WriteLine(); // expect: DL304

    protected override async ValueTask DisposeAsyncCore() => await Task.Yield(); // expect: DL304
}

public class OnlyWithMember : Channel
{
    public Stream Extra;

    protected override void Dispose(bool disposing) // expect: DL304
    {
        if (Extra == null) return;
        Extra.Flush();
        base.Dispose(disposing);
    }
}

public class Guarded : Channel
{
    private bool _disposed;

    protected override void Dispose(bool disposing)
    {
        if (_disposed || !disposing) return;
        _disposed = true;
        base.Dispose(disposing);
    }
}

public class GuardedAtomically : Channel
{
    private int _state;

    protected override void Dispose(bool disposing)
    {
        if (Interlocked.Exchange(ref _state, 1) == 0) base.Dispose(disposing);
    }
}

public class InFinallyAndHelper : Channel
{
    protected override void Dispose(bool disposing)
    {
        try { Console.WriteLine(); }
        finally { Finish(disposing); }
    }

    private void Finish(bool disposing) => base.Dispose(disposing);
}

public class LeavesOpen(bool leaveOpen) : Channel
{
    protected override void Dispose(bool disposing) // expect: DL304 info
    {
        if (!leaveOpen) base.Dispose(disposing);
    }
}

public class Uncloseable : Channel
{
    protected override void Dispose(bool disposing) { } // expect: DL304 info
}

public class Handler : DelegatingHandler
{
    protected override void Dispose(bool disposing) => Console.WriteLine(); // expect: DL304
}

public abstract class Writer : TextWriter
{
    protected override void Dispose(bool disposing) => Console.WriteLine();
}

public class Native : IDisposable
{
    private IntPtr _block = Marshal.AllocHGlobal(8);

    ~Native() => Dispose(false);

    public void Dispose()
    {
        Dispose(true);
        GC.SuppressFinalize(this);
    }

    protected virtual void Dispose(bool disposing) => Marshal.FreeHGlobal(Interlocked.Exchange(ref _block, IntPtr.Zero));
}

public class SkipsWhenFinalized : Native
{
    protected override void Dispose(bool disposing) // expect: DL304
    {
        if (disposing) base.Dispose(disposing);
    }
}

public class Service : IDisposable
{
    protected readonly Thread Worker = new(() => { });

    public virtual void Dispose() // expect: DL302 hint
    {
        Worker.Join();
    }
}

public class ReplacesBase : Service
{
    public override void Dispose() // expect: DL304 info
    {
        Worker.Interrupt();
        Worker.Join();
    }
}

public class Link : IDisposable
{
    protected Stream Wire = File.OpenRead("wire");
    private readonly Stream _log = File.Create("log");

    public void Close() => Wire.Dispose();

    public void Dispose()
    {
        Dispose(true);
        GC.SuppressFinalize(this);
    }

    protected virtual void Dispose(bool disposing)
    {
        if (!disposing) return;
        Wire?.Dispose();
        _log.Dispose();
    }
}

public class OnlyCloses : Link
{
    protected override void Dispose(bool disposing) => base.Close(); // expect: DL304
}

public class Fixture : IAsyncDisposable
{
    private readonly Stream _wire = File.OpenRead("wire");

    public virtual ValueTask DisposeAsync() => _wire.DisposeAsync(); // expect: DL302 hint
}

public sealed class SwitchedOff : Fixture
{
    public override ValueTask DisposeAsync() => ValueTask.CompletedTask; // expect: DL304 info
}

public class LetsGo : Link
{
    protected override void Dispose(bool disposing) => Wire = null; // expect: DL304 info
}

public sealed class LeavesItToAsync : Link, IAsyncDisposable
{
    protected override void Dispose(bool disposing) => DisposeAsync().AsTask().Wait(); // expect: DL304 info

    public ValueTask DisposeAsync() => Wire.DisposeAsync();
}

class ForwardsToDispose : IAsyncDisposable, IDisposable // expect: DL301 info
{
    private readonly Stream _file = File.OpenRead("a");

    public void Dispose() => _file.Dispose(); // expect: DL302 hint

    public virtual ValueTask DisposeAsync()
    {
        Dispose();
        return default;
    }
}

sealed class AlsoForwardsToDispose : ForwardsToDispose
{
    public override async ValueTask DisposeAsync()
    {
        await Task.Yield();
        Dispose();
    }
}

class Repository : IDisposable
{
    private readonly Stream _file = File.OpenRead("a");

    public void Dispose()
    {
        Dispose(true);
        GC.SuppressFinalize(this);
    }

    protected virtual void Dispose(bool disposing)
    {
        if (disposing) _file.Dispose();
    }
}

class RepositoryTests
{
    sealed class FactAttribute : Attribute;

    [Fact]
    public void Disposes() => new Fake().Dispose();

    sealed class Fake : Repository
    {
        protected override void Dispose(bool disposing) => Console.WriteLine("disposed"); // expect: DL304 info
    }
}

sealed class PooledRepository(System.Collections.Generic.Queue<PooledRepository> pool) : Repository
{
    protected override void Dispose(bool disposing) // expect: DL304 info
    {
        if (disposing) pool.Enqueue(this);
        else base.Dispose(disposing);
    }
}

sealed class DeferredRepository : Repository
{
    protected override void Dispose(bool disposing) => Array.ForEach([disposing], base.Dispose);
}

public class UnclosingWriter(Stream stream) : BinaryWriter(stream)
{
    protected override void Dispose(bool disposing) => Flush(); // expect: DL304 info
}

public class Relay(System.IO.Stream inner) : IDisposable
{
    public void Dispose() => Dispose(true); // expect: DL302 hint

    protected virtual void Dispose(bool disposing) => inner.Dispose();
}

public sealed class NonClosingRelay(System.IO.Stream inner) : Relay(inner)
{
    public bool IsClosed { get; private set; }

    protected override void Dispose(bool disposing) => IsClosed = true; // expect: DL304 info
}

public sealed class LoggingRelay(System.IO.Stream inner) : Relay(inner)
{
    private readonly System.IO.Stream _log = System.IO.File.Create("log");

    protected override void Dispose(bool disposing) => _log.Dispose(); // expect: DL304
}

public class Gateway : IDisposable
{
    private readonly System.IO.Stream _channel = System.IO.File.Create("channel");

    public virtual void Dispose()
    {
        Dispose(true);
        GC.SuppressFinalize(this);
    }

    protected virtual void Dispose(bool disposing) => _channel.Dispose();
}

public sealed class Consumer : Gateway
{
    private readonly Gateway _requeue = new();

    public override void Dispose()
    {
        _requeue.Dispose();
        Dispose(true);
    }
}

class KeptOpenOnRequest(Stream inner) : StreamReader(inner)
{
    bool _keepOpen;

    public void KeepOpen() => _keepOpen = true;

    protected override void Dispose(bool disposing) // expect: DL304 info
    {
        Console.WriteLine("closed");
        if (!_keepOpen) base.Dispose(disposing);
    }
}

class LeftWhenIdle(Stream inner) : StreamReader(inner)
{
    bool _isStarted;

    public void Start() => _isStarted = true;

    protected override void Dispose(bool disposing) // expect: DL304
    {
        if (!_isStarted) return;
        Console.WriteLine("stopped");
        base.Dispose(disposing);
    }
}

class Retired : IDisposable
{
    [Obsolete("Override OnDispose.", true)]
    public virtual void Dispose()
    {
        Console.WriteLine("disposed");
        GC.SuppressFinalize(this);
    }
}

sealed class FollowsRetired : Retired
{
    [Obsolete("Override OnDispose.", true)]
    public override void Dispose() => Console.WriteLine("also disposed");
}
