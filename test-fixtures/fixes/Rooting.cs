// fix: DL103 DL104 DL501 DL503
#nullable enable
using System.ComponentModel;
using System.Runtime.InteropServices;

namespace Fixes.Rooting;

public delegate void LogCallback(int level);

public sealed class Callbacks
{
    private int _errors;

    [DllImport("codec")] private static extern void codec_set_log_callback(LogCallback? callback);

    public static void ToConsole() => codec_set_log_callback(new LogCallback(Write));

    public static void To(TextWriter writer)
    {
        codec_set_log_callback(level => writer.WriteLine(level));
    }

    public void Count()
    {
        codec_set_log_callback(level => _errors += level);
    }

    public static void While(TextWriter writer, Action work)
    {
        LogCallback callback = level => writer.WriteLine(level);
        codec_set_log_callback(callback);
        work();
        codec_set_log_callback(null);
    }

    public static void ToLocalFunction()
    {
        void Ignore(int level) { }

        codec_set_log_callback(Ignore);
    }

    private static void Write(int level) => Console.WriteLine(level);
}

public sealed class Inbox
{
    public Inbox(string folder)
    {
        var watcher = new FileSystemWatcher(folder);
        watcher.Created += (_, change) => Console.WriteLine(change.Name);
        watcher.EnableRaisingEvents = true;
    }
}

public static class Daemon
{
    public static void Start(TextWriter log)
    {
        new Timer(_ => log.WriteLine("alive"), null, 0, 1000);
    }

    public static void Run(TextWriter log)
    {
        var heartbeat = new Timer(_ => log.WriteLine("alive"), null, 0, 1000);
        Console.ReadLine();
    }

    public static void Tidy()
    {
        var names = new List<string> { "a" };
        Console.WriteLine(names.Count);
        names = null;
    }
}

public sealed class Document
{
    public Document()
    {
        AppDomain.CurrentDomain.ProcessExit += OnExit;
    }

    private void OnExit(object? sender, EventArgs e) => Console.WriteLine(this);
}

public sealed class View : IDisposable
{
    private int _changes;

    public View(INotifyPropertyChanged model)
    {
        model.PropertyChanged += (_, _) => _changes++;
    }

    public void Dispose()
    {
        Console.WriteLine(_changes);
    }
}

public sealed class Prompt : IDisposable
{
    private bool _cancelled;

    public Prompt()
    {
        Console.CancelKeyPress += (_, _) => _cancelled = true;
    }

    public bool Cancelled => _cancelled;

    public void Dispose()
    {
        Console.CancelKeyPress -= (_, _) => _cancelled = true;
    }
}
