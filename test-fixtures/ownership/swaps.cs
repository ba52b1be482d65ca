sealed class Swaps : IDisposable
{
    private FileStream? _copied;
    private FileStream? _exchanged;
    private FileStream? _cleared;
    private FileStream? _renewed;
    private FileStream? _careful;

    void CopyThenReplace()
    {
        var old = _copied;
        _copied = File.OpenRead("a"); // expect: DL204
        old?.Flush();
    }

    void Exchange()
    {
        var old = Interlocked.Exchange(ref _exchanged, File.OpenRead("a")); // expect: DL204
        old?.Flush();
    }

    void Open() => _cleared ??= File.OpenRead("a");

    void Clear()
    {
        if (_cleared != null) _cleared = null; // expect: DL204
    }

    void Renew(bool isStale)
    {
        if (_renewed == null || isStale) _renewed = File.OpenRead("a"); // expect: DL204
    }

    void ExchangeAndDispose()
    {
        var old = Interlocked.Exchange(ref _careful, File.OpenRead("a"));
        old?.Flush();
        old?.Dispose();
    }

    public void Dispose()
    {
        _copied?.Dispose();
        _exchanged?.Dispose();
        _cleared?.Dispose();
        _renewed?.Dispose();
        _careful?.Dispose();
    }
}

sealed class StopAnswersForStart : IDisposable
{
    private FileStream? _left;
    private FileStream? _cleared; // expect: DL205

    public void Start()
    {
        _left ??= File.OpenRead("a");
        _cleared ??= File.OpenRead("b");
    }

    public void Stop()
    {
        _left?.Dispose();
        _cleared?.Dispose();
    }

    public void Dispose() => _cleared = null;
}

sealed class ReleasedByHelpersDelegate : IDisposable
{
    private FileStream _file = File.OpenRead("a");

    void CloseOnItsThread() => Task.Run(() => _file.Dispose()).Wait();

    void Reopen()
    {
        CloseOnItsThread();
        _file = File.OpenRead("b");
    }

    public void Dispose() => _file.Dispose();
}

sealed class FilledOnDemand : IDisposable
{
    private FileStream? _first;
    private FileStream? _second;
    private FileStream? _prepared;
    private FileStream? _reopened;
    private bool _isReady;

    void FillBoth()
    {
        if (_first == null || _second == null)
        {
            _first = File.OpenRead("a");
            _second = File.OpenRead("b");
        }
    }

    void Prepare()
    {
        if (_prepared == null || !_isReady) _prepared = File.OpenRead("a");
        _isReady = true;
    }

    void Close() => _reopened?.Dispose();

    void Reopen(bool wasClosed)
    {
        if (_reopened == null || wasClosed) _reopened = File.OpenRead("a");
    }

    public void Dispose()
    {
        _first?.Dispose();
        _second?.Dispose();
        _prepared?.Dispose();
        _reopened?.Dispose();
    }
}

sealed class OnlyReplaces : IDisposable
{
    private FileStream? _file; // expect: DL205

    public void Open() => _file ??= File.OpenRead("a");

    public void Take(Func<FileStream> open)
    {
        _file?.Dispose();
        _file = open();
    }

    public void Dispose() { }
}
