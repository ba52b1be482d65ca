using System.Collections.Concurrent;

sealed class Logs : IDisposable
{
    private readonly Dictionary<string, FileStream> _open = new();

    public void Roll(string path)
    {
        if (_open.TryGetValue(path, out var old) && old.Length < 1000) return;
        _open[path] = File.Create(path); // expect: DL212
    }

    public void RollAndClose(string path)
    {
        if (_open.TryGetValue(path, out var old)) old.Dispose();
        _open[path] = File.Create(path);
    }

    public void Restart(string path)
    {
        if (_open.ContainsKey(path)) Console.WriteLine("again");
        _open[path] = File.Create(path); // expect: DL212
    }

    public void Open(string path) => _open[path] = File.Create(path); // expect: DL212 info

    public void OpenOnce(string path)
    {
        if (!_open.ContainsKey(path)) _open[path] = File.Create(path);
    }

    public void OpenIfEmpty(string path)
    {
        if (!_open.TryGetValue(path, out var old) || old == null) _open[path] = File.Create(path);
    }

    public void OpenByFlag(string path)
    {
        var isKnown = _open.ContainsKey(path);
        if (isKnown) Console.WriteLine("again");
        if (!isKnown) _open[path] = File.Create(path);
    }

    public void OpenBackup(string path, string backup)
    {
        if (_open.ContainsKey(path)) _open[backup] = File.Create(backup);
    }

    public void OpenNew() => _open[Guid.NewGuid().ToString()] = File.Create("a");

    public void Ensure(string path)
    {
        if (!_open.ContainsKey(path)) Enter(path);
    }

    private void Enter(string path) => _open[path] = File.Create(path);

    public void OpenAll(string[] paths)
    {
        foreach (var path in paths)
        {
            if (_open.ContainsKey(path)) continue;
            _open[path] = File.Create(path);
        }
    }

    public void Dispose()
    {
        foreach (var file in _open.Values) file.Dispose();
    }
}

sealed class Channel : IDisposable
{
    private readonly FileStream _file = File.Create("a");

    public bool IsClosed { get; private set; }

    public void Dispose()
    {
        IsClosed = true;
        _file.Dispose();
    }
}

sealed class Channels : IDisposable
{
    private readonly ConcurrentDictionary<string, Channel> _open = new();

    public void Reopen(string name)
    {
        if (_open.TryGetValue(name, out var old) && !old.IsClosed) return;
        _open[name] = new Channel();
    }

    public void Replace(string name) => _open.AddOrUpdate(name, _ => new Channel(), (_, _) => new Channel()); // expect: DL212 info

    public void ReplaceAndClose(string name) =>
        _open.AddOrUpdate(name, _ => new Channel(), (_, old) =>
        {
            old.Dispose();
            return new Channel();
        });

    public void Keep(string name) => _open.AddOrUpdate(name, _ => new Channel(), (_, old) => old);

    public void Dispose()
    {
        foreach (var channel in _open.Values) channel.Dispose();
    }
}

sealed class NeverClosed : IDisposable
{
    private readonly Dictionary<string, FileStream> _open = new(); // expect: DL212

    public void Open(string path) => _open[path] = File.Create(path);

    public void Dispose() { }
}

sealed class OpenedAtStart : IDisposable
{
    FileStream _log;
    FileStream _journal = File.Create("first");

    event Action Starting;

    public OpenedAtStart()
    {
        Starting += () => _log = File.Create("log"); // expect: DL204 info
        Starting += () => _journal = File.Create("journal"); // expect: DL204
    }

    public void Start() => Starting();

    public void Dispose()
    {
        _log?.Dispose();
        _journal.Dispose();
    }
}

sealed class Reconnects : IDisposable
{
    private FileStream _file;

    public Reconnects() => Open();

    public void Reload() => Open();

    public void Dispose() => _file.Dispose();

    private void Open()
    {
        _file = File.OpenRead("a"); // expect: DL204
    }
}

sealed class OpensOnlyOnce : IDisposable
{
    private FileStream _file;

    public OpensOnlyOnce() => Open();

    public void Dispose() => _file.Dispose();

    private void Open() => _file = File.OpenRead("a");
}

sealed class SwitchesOff : IDisposable
{
    private FileSystemWatcher _watcher;

    public void Watch() => _watcher ??= new FileSystemWatcher("a") { EnableRaisingEvents = true };

    public void Pause()
    {
        _watcher.EnableRaisingEvents = false;
        _watcher = null; // expect: DL204
    }

    public void Dispose() => _watcher?.Dispose();
}

sealed class Heartbeat : IDisposable
{
    private System.Timers.Timer _timer = new(1000);

    public void Restart(int period)
    {
        _timer.Stop();
        _timer = new System.Timers.Timer(period); // expect: DL204 info
    }

    public void Replace(int period) => _timer = new System.Timers.Timer(period); // expect: DL204

    public void Dispose() => _timer.Dispose();
}

sealed class Listener : IDisposable
{
    private Stream _log; // expect: DL208 info

    public Listener(string path) => _log = File.Create(path);

    public Listener(Stream log) => Initialize(log);

    public void Dispose() => _log.Dispose();

    private void Initialize(Stream log) => _log = log;
}

static class SingleInstance
{
    static Stream s_lock;
    static Stream s_log;

    static void Main() => s_lock = File.Create("lock");

    public static void OpenLog() => s_log = File.Create("log"); // expect: DL204 info
}
