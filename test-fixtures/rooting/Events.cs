using System;
using Microsoft.Extensions.DependencyInjection;

public class Bus
{
    public static readonly Bus Default = new();
    public static Action Ticked;
    public static event Action Changed;
    public event Action Posted;
}

public sealed class Forgets
{
    private readonly Bus _own = new();
    private readonly Bus _injected;
    private int _count;

    public Forgets(Bus bus)
    {
        _injected = bus;
        Bus.Changed += OnChanged; // expect: DL501
        Bus.Ticked += () => _count++; // expect: DL501
        Bus.Default.Posted += OnChanged; // expect: DL501
        AppDomain.CurrentDomain.ProcessExit += (_, _) => OnChanged(); // expect: DL501
        bus.Posted += OnChanged; // expect: DL501 info
        _injected.Posted += OnChanged; // expect: DL501 info
        _own.Posted += OnChanged;
        Bus.Changed += () => Console.WriteLine();
    }

    private void OnChanged() => _count++;
}

public sealed class Leaves : IDisposable
{
    private readonly Action _handler;

    public Leaves()
    {
        _handler = () => ToString();
        Bus.Changed += _handler;
    }

    public void Dispose() => Bus.Changed -= _handler;
}

public sealed class FreshLambda : IDisposable
{
    public FreshLambda() => Bus.Changed += () => ToString();

    public void Dispose() => Bus.Changed -= () => ToString(); // expect: DL501

    public void Leave(Bus bus) => bus.Posted -= delegate { }; // expect: DL501 info
}

public sealed class Singleton
{
    public static Singleton Instance { get; } = new Singleton();

    private readonly Part _part = new Part();

    private Singleton() => Bus.Changed += () => ToString();
}

public sealed class Part
{
    public Part() => Bus.Changed += () => ToString();
}

public sealed class Service
{
    public Service() => Bus.Changed += () => ToString();

    public static void Register(IServiceCollection services) => services.AddSingleton<Service>();
}

public sealed class Panel
{
    public Panel() => Bus.Changed += () => ToString();

    public static void Register(IServiceCollection services) => AddShared<Panel>(services);

    static void AddShared<T>(IServiceCollection services) => services.AddSingleton(typeof(T));
}

public sealed class MainWindow : System.Windows.Forms.Form
{
    public MainWindow() => Bus.Changed += Refresh;

    public static void Start() => System.Windows.Forms.Application.Run(new MainWindow());
}

public sealed class Dropped
{
    public Dropped() => Bus.Changed += () => ToString(); // expect: DL501

    public static void Main()
    {
        var dropped = new Dropped();
        dropped = null; // expect: DL503 hint
    }
}

public sealed class LeavesHalf : IDisposable
{
    public LeavesHalf()
    {
        Bus.Changed += First;
        Bus.Changed += Second; // expect: DL501
    }

    public void Dispose() => Bus.Changed -= First;

    private void First() { }

    private void Second() { }
}

public sealed class Replaced
{
    private static Replaced s_current;

    private Replaced() => Bus.Changed += () => ToString(); // expect: DL501

    public static void Next() => s_current = new Replaced();
}

public sealed class MadeOnDemand
{
    private static MadeOnDemand s_instance;

    private MadeOnDemand() => Bus.Changed += () => ToString();

    public static MadeOnDemand Instance => s_instance ??= new MadeOnDemand();
}

public sealed class UnhookedByItsOwner
{
    public UnhookedByItsOwner() => Console.CancelKeyPress += OnCancel;

    internal void OnCancel(object? sender, ConsoleCancelEventArgs e) => e.Cancel = true;
}

public static class ItsOwner
{
    public static void Drop(UnhookedByItsOwner listener) => Console.CancelKeyPress -= listener.OnCancel;
}

class Launcher
{
    static int Main() => Start();

    static int Start() => new Launcher().Run();

    int Run()
    {
        AppDomain.CurrentDomain.ProcessExit += OnExit;
        return 0;
    }

    void OnExit(object sender, EventArgs arguments) => Console.WriteLine(this);
}

class Bootstrap
{
    static void Main()
    {
        Configure();
        while (Console.ReadLine() != null) Serve();
    }

    static void Configure() => ShowIcon();

    static void ShowIcon() => _ = new TrayIcon();

    static void Serve() => _ = new Request();
}

class TrayIcon
{
    public TrayIcon() => Bus.Changed += () => ToString(); // expect: DL501 info
}

class Request
{
    public Request() => Bus.Changed += () => ToString(); // expect: DL501
}

public sealed class ShutdownHook
{
    public void Install() => AppDomain.CurrentDomain.ProcessExit += (_, _) => ToString(); // expect: DL501 info
}

class ExportAttribute : Attribute;

[Export]
class ExportedService
{
    public ExportedService() => Console.CancelKeyPress += (_, _) => Console.WriteLine(this);
}

enum CreationPolicy { Any, Shared, NonShared }

class PartCreationPolicyAttribute(CreationPolicy policy) : Attribute;

[Export, PartCreationPolicy(CreationPolicy.Shared)]
class SharedPart
{
    public SharedPart() => Console.CancelKeyPress += (_, _) => Console.WriteLine(this);
}

[Export, PartCreationPolicy(CreationPolicy.NonShared)]
class PartPerImport
{
    public PartPerImport() => Console.CancelKeyPress += (_, _) => Console.WriteLine(this); // expect: DL501
}

class ReusedModel
{
    public ReusedModel() => Console.CancelKeyPress += (_, _) => Console.WriteLine(this); // expect: DL501 info
}

class ReusedPage
{
    readonly ReusedModel _model = new();
}

class ThrowawayModel
{
    public ThrowawayModel() => Console.CancelKeyPress += (_, _) => Console.WriteLine(this); // expect: DL501
}

class Navigation
{
    ReusedPage _page;

    object Home() => _page ??= new ReusedPage();

    object Details() => new ThrowawayModel();
}

public sealed class CrashLogOfApplication
{
    public void Run() => AppDomain.CurrentDomain.UnhandledException += (_, _) => Console.WriteLine(this); // expect: DL501 info

    public void RunInConsole() => Console.CancelKeyPress += (_, _) => Console.WriteLine(this); // expect: DL501 info
}

public sealed class CrashLogOfEachObject
{
    public CrashLogOfEachObject() => AppDomain.CurrentDomain.UnhandledException += (_, _) => Console.WriteLine(this); // expect: DL501
}

public static class Settings
{
    public static event Action Saved;
    public static event Action Loaded;

    public static void StopTelling(Action handler) => Saved -= handler;
}

public sealed class UnsubscribesThroughHelper : IDisposable
{
    public UnsubscribesThroughHelper()
    {
        Settings.Saved += Refresh;
        Settings.Loaded += Refresh; // expect: DL501
    }

    public void Dispose() => Settings.StopTelling(Refresh);

    private void Refresh() { }
}

public sealed class Ticker
{
    public event Action Ticked;
}

public sealed class Folder
{
    static Ticker s_latest;
    static Ticker s_shared;

    public void WatchAnew()
    {
        s_latest = new Ticker();
        s_latest.Ticked += () => Console.WriteLine(this);
    }

    public void WatchWithOthers()
    {
        s_shared ??= new Ticker();
        s_shared.Ticked += () => Console.WriteLine(this); // expect: DL501
    }
}

public sealed class Operation
{
    static readonly System.Threading.AsyncLocal<Operation> s_current = new();
    [ThreadStatic] public static Operation OnThread;
    static readonly Operation s_background = new();

    public event Action Completed;

    public static Operation Current => s_current.Value;

    public static Operation Background => s_background;
}

public sealed class Follower
{
    public void Follow()
    {
        Operation.Current.Completed += () => Console.WriteLine(this);
        Operation.OnThread.Completed += () => Console.WriteLine(this);
        Operation.Background.Completed += () => Console.WriteLine(this); // expect: DL501
    }
}

class Singleton<T> where T : Singleton<T>
{
    public static T? Instance { get; private set; }

    protected Singleton() => Instance = (T)this;
}

class Tray : Singleton<Tray>
{
    public Tray() => AppDomain.CurrentDomain.ProcessExit += (_, _) => Console.WriteLine(this);
}

class Builder<T> where T : Builder<T>;

class TrayBuilder : Builder<TrayBuilder>
{
    public TrayBuilder() => AppDomain.CurrentDomain.ProcessExit += (_, _) => Console.WriteLine(this); // expect: DL501
}

public sealed class Window
{
    public event EventHandler? Closing;

    public void Close() => Closing?.Invoke(this, EventArgs.Empty);
}

public sealed class OpensWindowOnRequest
{
    private static Window s_window = new();

    public void Replace(bool isWanted)
    {
        if (!isWanted) return;
        s_window = new Window();
        s_window.Closing += (_, _) => ToString();
    }
}

public static class StartUp
{
    public static event Action? Ready;
    public static event Action? Loaded;
    public static event Action? Ticked;
    public static event Action? Reloaded;

    public static void Announce()
    {
        var handlers = Ready;
        Ready = null;
        handlers?.Invoke();
    }

    public static void AnnounceLoad() => Interlocked.Exchange(ref Loaded, null)?.Invoke();

    public static void Forget(object subscriber)
    {
        foreach (var handler in Ticked!.GetInvocationList())
            if (handler.Target == subscriber) Ticked -= (Action)handler;
    }

    public static void Reload()
    {
        try { Reloaded?.Invoke(); }
        catch (IOException) { Reloaded = null; }
    }
}

public sealed class WaitsForStartUp
{
    public WaitsForStartUp()
    {
        StartUp.Ready += Refresh;
        StartUp.Loaded += Refresh;
        StartUp.Ticked += Refresh;
        StartUp.Reloaded += Refresh; // expect: DL501
    }

    private void Refresh() => ToString();
}
