using System;
using System.Collections.Generic;
using System.IO;
using System.Runtime.InteropServices;
using System.Threading;
using Microsoft.Win32.SafeHandles;

public abstract class Finalized : IDisposable
{
    ~Finalized() => Dispose(false);

    public void Dispose()
    {
        Dispose(true);
        GC.SuppressFinalize(this);
    }

    protected abstract void Dispose(bool disposing);
}

public sealed class Log
{
    private readonly TextWriter _writer;

    public Log(TextWriter writer) => _writer = writer;

    public int Lines { get; set; }

    public void Write(string line) => _writer.WriteLine(line);
}

public sealed class Careless(Log log, List<StreamWriter> parts, Dictionary<string, IDisposable> named) : Finalized
{
    private readonly StreamWriter _writer = new("out");
    private StreamWriter _spare;

    private StreamWriter Writer => _writer;

    protected override void Dispose(bool disposing)
    {
        Writer?.Flush(); // expect: DL401
        Close();
        log.Write("closed"); // expect: DL401
        foreach (var part in parts) part.Flush(); // expect: DL401
        foreach (var each in named.Values) each.Dispose(); // expect: DL401
        parts.ForEach(part => part.Flush()); // expect: DL401
        Release(_writer); // expect: DL401
        SayGoodbye(_writer); // expect: DL401
        Interlocked.Exchange(ref _spare, null)?.Dispose(); // expect: DL401
    }

    private void Close() => _writer.Dispose(); // expect: DL401

    private static void SayGoodbye(TextWriter writer) => writer.WriteLine();

    private static void Release(IDisposable owned) => owned?.Dispose();
}

public sealed class Careful(Log log, List<StreamWriter> parts) : Finalized
{
    private readonly Stream _memory = new MemoryStream();
    private readonly string _path = "out";
    private StreamWriter _writer = new("out");

    protected override void Dispose(bool disposing)
    {
        if (_writer != null && disposing) Close();
        _writer = null;
        _memory.Dispose();
        log.Lines = parts.Count;
        parts.Clear();
        File.Delete(_path);
    }

    private void Close() => _writer.Dispose();
}

public sealed class StillOpen(SafeFileHandle handle) : Finalized
{
    private readonly Stream _file = File.Create("out");
    private readonly SemaphoreSlim _gate = new(1);

    protected override void Dispose(bool disposing)
    {
        handle.Dispose(); // expect: DL401 info
        _file.Dispose(); // expect: DL401 info
        _gate.Dispose(); // expect: DL401 info
    }
}

public sealed class Device
{
    public readonly IntPtr Handle = Marshal.AllocHGlobal(8);
    public bool IsGone;

    public IntPtr Current => Handle;

    ~Device()
    {
        Marshal.FreeHGlobal(Handle);
        IsGone = true;
    }
}

public sealed class Texture(Device device, IntPtr texture)
{
    ~Texture() => destroy_texture(device.Handle, texture); // expect: DL401

    [DllImport("gpu")] private static extern void destroy_texture(IntPtr device, IntPtr texture);
}

public sealed class AskingTexture(Device device, IntPtr texture)
{
    ~AskingTexture()
    {
        if (!device.IsGone) destroy_texture(device.Handle, texture); // expect: DL401 info
        if (device.Current != IntPtr.Zero) destroy_texture(device.Current, texture); // expect: DL401 info
    }

    [DllImport("gpu")] private static extern void destroy_texture(IntPtr device, IntPtr texture);
}

public sealed class Registry : Finalized
{
    private readonly List<int> _names = [];
    private readonly StreamWriter _log = new("registry");

    public void Forget(int name) => _names.Remove(name);

    public void Announce() => _log.WriteLine();

    protected override void Dispose(bool disposing)
    {
        if (disposing) _log.Dispose();
    }
}

public sealed class Registered(Registry registry, Thread worker) : Finalized
{
    protected override void Dispose(bool disposing)
    {
        registry.Forget(0);
        registry.Announce(); // expect: DL401
        worker.Interrupt();
    }
}

public sealed class Blinker(Timer timer, StreamWriter log) : System.ComponentModel.Component
{
    protected override void Dispose(bool disposing)
    {
        timer.Dispose(); // expect: DL401 info
        log.Dispose(); // expect: DL401
        base.Dispose(disposing);
    }
}

public sealed class NeverFinalized : System.ComponentModel.Component
{
    private readonly StreamWriter _log = new("log");

    public NeverFinalized() => GC.SuppressFinalize(this);

    protected override void Dispose(bool disposing)
    {
        _log.Dispose();
        base.Dispose(disposing);
    }
}

public sealed class Pool : IDisposable
{
    private readonly StreamWriter _log = new("pool");
    private bool _isDisposed;

    public void Return()
    {
        if (!_isDisposed) _log.WriteLine();
    }

    public void Demand()
    {
        ObjectDisposedException.ThrowIf(_isDisposed, this);
        _log.WriteLine();
    }

    public void Dispose()
    {
        _isDisposed = true;
        _log.Dispose();
    }
}

public sealed class Lease(Pool pool) : Finalized
{
    protected override void Dispose(bool disposing)
    {
        pool.Return();
        pool.Demand(); // expect: DL401
    }
}

public sealed class Callback : IDisposable
{
    private readonly StreamWriter _log = new("log");
    private GCHandle _self;

    public Callback() => _self = GCHandle.Alloc(this);

    ~Callback() => Dispose();

    public void Dispose()
    {
        if (!_self.IsAllocated) return;
        _self.Free();
        _log.Dispose(); // expect: DL401 info
    }
}

public sealed class Compressor(Stream output)
{
    ~Compressor() => Finish(); // expect: DL405 info

    private void Finish()
    {
        output.WriteByte(0); // expect: DL401
        output.Flush();
    }
}

public sealed class CautiousCompressor(Stream output)
{
    ~CautiousCompressor() // expect: DL405 info
    {
        try
        {
            output.Flush(); // expect: DL401 info
        }
        catch
        {
        }
    }
}

public sealed class FlagsInOtherForms(StreamWriter log, StreamWriter audit)
{
    private enum Cause { Caller, Collector }

    private bool _isFinalizing;
    private bool _isDone;

    ~FlagsInOtherForms() // expect: DL402 info
    {
        _isFinalizing = true;
        CleanUp(false, Cause.Collector);
    }

    private void CleanUp(bool disposing, Cause cause)
    {
        var isManaged = disposing && !_isDone;
        if (isManaged) log.Close();
        if (cause == Cause.Caller) log.Close();
        if (!_isFinalizing) log.Close();
        (disposing ? log : null)?.Close();
        Finish(!disposing);
        if (cause == Cause.Collector) audit.Close(); // expect: DL401
        _isDone = true;
    }

    private void Finish(bool isCollected)
    {
        if (!isCollected) log.Close();
    }
}

public sealed class ReportsLeakWhileDebugging : IDisposable
{
    private readonly StreamWriter _log = File.CreateText("a");

#if !SHIPPING
    ~ReportsLeakWhileDebugging() => Dispose();
#endif

    public void Dispose()
    {
        _log.Dispose(); // expect: DL401 info
        GC.SuppressFinalize(this);
    }
}

public sealed class RequestEvents : System.Diagnostics.Tracing.EventSource
{
    private readonly System.Diagnostics.Tracing.EventCounter _requests;

    public RequestEvents() => _requests = new("requests", this);

    protected override void Dispose(bool disposing)
    {
        _requests.Dispose(); // expect: DL401 info
        base.Dispose(disposing);
    }
}
