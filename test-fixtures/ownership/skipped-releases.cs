abstract class Part : IDisposable
{
    public void Dispose()
    {
        Dispose(true);
        GC.SuppressFinalize(this);
    }

    protected virtual void Dispose(bool disposing) { }
}

sealed class WhenDisposing : Part
{
    private readonly FileStream _file = File.OpenRead("a");

    protected override void Dispose(bool disposing)
    {
        if (disposing) _file.Dispose();
    }
}

sealed class WhenNotDisposing : Part
{
    private readonly FileStream _file = File.OpenRead("a"); // expect: DL205

    protected override void Dispose(bool disposing)
    {
        if (!disposing) _file.Dispose();
    }
}

sealed class Guarded : IDisposable
{
    private readonly FileStream _file = File.OpenRead("a");
    private bool _isDisposed;

    public void Dispose()
    {
        if (_isDisposed) return;
        _file.Dispose();
        _isDisposed = true;
    }
}

sealed class GuardTurnedRound : IDisposable
{
    private readonly FileStream _file = File.OpenRead("a"); // expect: DL205
    private bool _isDisposed;

    public void Dispose()
    {
        if (!_isDisposed) return;
        _file.Dispose();
        _isDisposed = true;
    }
}

sealed class NullTestTurnedRound : IDisposable
{
    private FileStream? _file; // expect: DL205

    public void Open() => _file ??= File.OpenRead("a");

    public void Dispose()
    {
        if (_file == null) _file!.Dispose();
    }
}

sealed class OnlyOnceStarted : IDisposable
{
    private readonly FileStream _file = File.OpenRead("a"); // expect: DL205 info
    private bool _isStarted;

    public void Start() => _isStarted = true;

    public void Dispose()
    {
        if (_isStarted) _file.Dispose();
    }
}

sealed class StartedByConstructor : IDisposable
{
    private readonly FileStream _file = File.OpenRead("a");
    private bool _isStarted;

    public StartedByConstructor() => Start();

    private void Start() => _isStarted = true;

    public void Dispose()
    {
        if (_isStarted) _file.Dispose();
    }
}

sealed class MadeByStart : IDisposable
{
    private FileStream? _file;
    private bool _isStarted;

    public void Start()
    {
        if (_isStarted) return;
        _file = File.OpenRead("a");
        _isStarted = true;
    }

    public void Dispose()
    {
        if (_isStarted) _file!.Dispose();
    }
}
