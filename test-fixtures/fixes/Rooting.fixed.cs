// fix: DL103 DL104 DL501 DL503
#nullable enable
using System.ComponentModel;
using System.Runtime.InteropServices;

namespace Fixes.Rooting;

public delegate void LogCallback(int level);

public sealed class Callbacks
{
    private static readonly LogCallback _writeCallback = new LogCallback(Write);
    private static LogCallback? _logCallback;
    private static LogCallback? _toLocalFunctionCallback;

    private int _errors;
    private LogCallback? _callback;

    [DllImport("codec")] private static extern void codec_set_log_callback(LogCallback? callback);

    public static void ToConsole() => codec_set_log_callback(_writeCallback);

    public static void To(TextWriter writer)
    {
        _logCallback = level => writer.WriteLine(level);
        codec_set_log_callback(_logCallback);
    }

    public void Count()
    {
        _callback = level => _errors += level;
        codec_set_log_callback(_callback);
    }

    public static void While(TextWriter writer, Action work)
    {
        LogCallback callback = level => writer.WriteLine(level);
        codec_set_log_callback(callback);
        work();
        codec_set_log_callback(null);
        GC.KeepAlive(callback);
    }

    public static void ToLocalFunction()
    {
        void Ignore(int level) { }

        codec_set_log_callback(_toLocalFunctionCallback ??= Ignore);
    }

    private static void Write(int level) => Console.WriteLine(level);
}

public sealed class Inbox : IDisposable
{
    private readonly FileSystemWatcher _watcher;

    public Inbox(string folder)
    {
        _watcher = new FileSystemWatcher(folder);
        _watcher.Created += (_, change) => Console.WriteLine(change.Name);
        _watcher.EnableRaisingEvents = true;
    }

    public void Dispose()
    {
        _watcher.Dispose();
    }
}

public static class Daemon
{
    private static Timer? _timer;

    public static void Start(TextWriter log)
    {
        _timer?.Dispose();
        _timer = new Timer(_ => log.WriteLine("alive"), null, 0, 1000);
    }

    public static void Run(TextWriter log)
    {
        using var heartbeat = new Timer(_ => log.WriteLine("alive"), null, 0, 1000);
        Console.ReadLine();
    }

    public static void Tidy()
    {
        var names = new List<string> { "a" };
        Console.WriteLine(names.Count);
    }
}

public sealed class Document : IDisposable
{
    public Document()
    {
        AppDomain.CurrentDomain.ProcessExit += OnExit;
    }

    private void OnExit(object? sender, EventArgs e) => Console.WriteLine(this);

    public void Dispose()
    {
        AppDomain.CurrentDomain.ProcessExit -= OnExit;
    }
}

public sealed class View : IDisposable
{
    private int _changes;
    private readonly PropertyChangedEventHandler _propertyChangedHandler;
    private readonly INotifyPropertyChanged _model;

    public View(INotifyPropertyChanged model)
    {
        _model = model;
        _propertyChangedHandler = (_, _) => _changes++;
        _model.PropertyChanged += _propertyChangedHandler;
    }

    public void Dispose()
    {
        Console.WriteLine(_changes);
        _model.PropertyChanged -= _propertyChangedHandler;
    }
}

public sealed class Prompt : IDisposable
{
    private bool _cancelled;
    private readonly ConsoleCancelEventHandler _cancelKeyPressHandler;

    public Prompt()
    {
        _cancelKeyPressHandler = (_, _) => _cancelled = true;
        Console.CancelKeyPress += _cancelKeyPressHandler;
    }

    public bool Cancelled => _cancelled;

    public void Dispose()
    {
        Console.CancelKeyPress -= _cancelKeyPressHandler;
    }
}
