using Microsoft.AspNetCore.Builder;

class Callbacks
{
    void Registered(IApplicationBuilder app)
    {
        var log = new StreamReader(File.OpenRead("a")); // expect: DL201 info
        app.Run(context => log.ReadLineAsync());
    }

    void RunAtOnce(List<byte> bytes)
    {
        var file = File.Create("a"); // expect: DL201
        bytes.ForEach(each => file.WriteByte(each));
    }

    int Enumerated(int[] places)
    {
        var file = File.OpenRead("a"); // expect: DL201
        return places.Sum(place => file.ReadByte());
    }
}

class LeftToOthers
{
    void HandlerDisposesSender()
    {
        var process = new System.Diagnostics.Process();
        process.Exited += (sender, _) => ((IDisposable)sender!).Dispose();
        process.Start();
    }

    void HandlerDisposesCaptured()
    {
        var process = new System.Diagnostics.Process();
        process.Exited += (_, _) => process.Dispose();
        process.Start();
    }

    void HandlerOnlyListens()
    {
        var process = new System.Diagnostics.Process(); // expect: DL201
        process.Exited += (_, _) => Console.WriteLine("done");
        process.WaitForExit();
    }

    void ThreadGoesOn()
    {
        var file = File.OpenRead("a"); // expect: DL201 info
        new Thread(() => file.ReadByte()).Start();
    }
}

class LeftWithAHelper
{
    static void Read(Stream stream) => stream.ReadByte();

    static void OnPool(Stream stream) => Task.Run(() => stream.ReadByte());

    static void OnThread(Stream stream) => new Thread(() => stream.ReadByte()).Start();

    static void AtExit(Stream stream) => AppDomain.CurrentDomain.ProcessExit += (_, _) => stream.Flush();

    static void Unawaited(Stream stream) => _ = stream.FlushAsync();

    static async void Later(Stream stream)
    {
        await Task.Yield();
        stream.ReadByte();
    }

    void Run()
    {
        Read(File.OpenRead("a")); // expect: DL202
        OnPool(File.OpenRead("a")); // expect: DL202 info
        OnThread(File.OpenRead("a")); // expect: DL202 info
        AtExit(File.OpenRead("a")); // expect: DL202 info
        Unawaited(File.OpenRead("a")); // expect: DL202 info
        Later(File.OpenRead("a")); // expect: DL202 info
    }
}

class Bus
{
    sealed class Token(Action end) : IDisposable
    {
        public void Dispose() => end();
    }

    private readonly List<IObserver<int>> _observers = new();

    IDisposable Connect(IObserver<int> observer)
    {
        _observers.Add(observer);
        return new Token(() => _observers.Remove(observer));
    }

    IDisposable Pause(string reason) => new Token(() => Console.WriteLine(reason));

    void Run(IObserver<int> observer)
    {
        Pause("a"); // expect: DL202
        Connect(observer); // expect: DL202 info
    }

    static void RunIfAny(Bus bus, IObserver<int> observer)
    {
        bus?.Pause("a"); // expect: DL202
        bus?.Connect(observer); // expect: DL202 info
    }
}

readonly struct Eager<T>(Task<T> task)
{
    private readonly Task<T> _task = task;

    public System.Runtime.CompilerServices.TaskAwaiter<T> GetAwaiter() => _task.GetAwaiter();
}

class OwnAwaitable
{
    static Task<FileStream> OpenAsync() => Task.FromResult(File.OpenRead("a"));

    async Task Run()
    {
        await OpenAsync(); // expect: DL202
        await using var file = await new Eager<FileStream>(OpenAsync());
    }
}

class Registrations
{
    int WhileItRuns(System.Diagnostics.ProcessStartInfo info, CancellationToken token)
    {
        var process = System.Diagnostics.Process.Start(info); // expect: DL201
        using (token.Register(() => process.Kill())) process.WaitForExit();
        return process.ExitCode;
    }

    int ThroughItsState(System.Diagnostics.ProcessStartInfo info, CancellationToken token)
    {
        var process = System.Diagnostics.Process.Start(info); // expect: DL201
        using var registration = token.Register(state => ((System.Diagnostics.Process)state).Kill(), process);
        process.WaitForExit();
        return process.ExitCode;
    }

    CancellationTokenRegistration UntilItIsCancelled(CancellationToken token)
    {
        var file = File.OpenRead("a");
        return token.Register(state => ((Stream)state).Dispose(), file);
    }
}

public class CallbackParameters
{
    private readonly List<Stream> _kept = new();

    public void Run(Action<Stream> unseen)
    {
        Lends(file => file.WriteByte(1));
        Lends(Stamp);
        MayGive(file => file.WriteByte(1));
        MayGive(file => _kept.Add(file));
        Closes(file => file.Dispose());
        Relays(unseen);
        Open(file => file.WriteByte(1));
    }

    public Task RunAsync() => LendsAsync(async file => await file.FlushAsync());

    static void Stamp(Stream file) => file.WriteByte(2);

    static void Lends(Action<Stream> write) => write(File.Create("a")); // expect: DL202

    static async Task LendsAsync(Func<Stream, Task> write) => await write(File.Create("a")); // expect: DL202

    static void MayGive(Action<Stream> write) => write(File.Create("a"));

    static void Closes(Action<Stream> write) => write(File.Create("a"));

    static void Relays(Action<Stream> write) => write(File.Create("a"));

    public static void Open(Action<Stream> write) => write(File.Create("a"));
}

sealed record Opened(Reporting Sender);

sealed class Reporting(Action<Opened> onOpened) : IDisposable
{
    private readonly FileStream _file = File.OpenRead("a");

    public void Open() => onOpened(new Opened(this));

    public void Dispose() => _file.Dispose();

    static void Forgets(Action<Opened> log) => new Reporting(log).Open(); // expect: DL202

    static void GivesAway(Action<Opened> take) => take(new Opened(new Reporting(take)));
}

sealed class Pipeline
{
    private readonly List<Action> _steps = [];

    public void LogTo(Stream log) => _steps.Add(() => log.WriteByte(0));

    public void Measure(Stream sample) => sample.ReadByte();

    static void LeavesUser()
    {
        var log = File.Create("a"); // expect: DL201 info
        Action<Pipeline> configure = pipeline => pipeline.LogTo(log);
        configure(new Pipeline());
    }

    static void LeavesNone()
    {
        var sample = File.OpenRead("a"); // expect: DL201
        Action<Pipeline> configure = pipeline => pipeline.Measure(sample);
        configure(new Pipeline());
    }

    static void FlushesInCallback(Stream output, List<string> lines)
    {
        var writer = new StreamWriter(output);
        lines.ForEach(line => { writer.WriteLine(line); writer.Flush(); });
    }
}

class Opener
{
    public virtual Stream Open() => File.OpenRead("a");

    public Stream OpenAlways() => File.OpenRead("a");

    sealed class Caching : Opener
    {
        private static Stream _file;

        public override Stream Open() => _file;
    }

    static void ThroughVirtualMethodGroup(Opener opener)
    {
        Func<Stream> open = opener.Open;
        open().ReadByte();
    }

    static void ThroughPlainMethodGroup(Opener opener)
    {
        Func<Stream> open = opener.OpenAlways;
        open().ReadByte(); // expect: DL202
    }

    static void ThroughDelegateThatALambdaReplaces(Action<Action> run)
    {
        Func<Stream> open = () => File.OpenRead("a");
        run(() => open = () => Stream.Null);
        open().ReadByte();
    }
}

static class Workers
{
    sealed class RunsByItself
    {
        private readonly Stream _file;

        public RunsByItself(Stream file)
        {
            _file = file;
            new Thread(Run).Start();
        }

        private void Run() => _file.Dispose();
    }

    sealed class Enlists
    {
        private static readonly List<Enlists> All = [];
        private readonly Stream _file;

        public Enlists(Stream file)
        {
            All.Add(this);
            _file = file;
        }

        public static void EndAll() => All.ForEach(each => each._file.Dispose());
    }

    sealed class WaitsToBeEnded(Stream file)
    {
        public void End() => file.Dispose();
    }

    static void Serve(string path)
    {
        new RunsByItself(File.OpenRead(path));
        new Enlists(File.OpenRead(path));
        new WaitsToBeEnded(File.OpenRead(path)); // expect: DL202
    }
}

interface IPipeline
{
    void Add(ReadingStep step);
    int Run(ReadingStep step);
}

class ReadingStep(Stream source)
{
    private readonly Stream _source = source;
    public int Read() => _source.ReadByte();
}

class ConfiguresPipeline
{
    void LeavesStepBehind(IPipeline pipeline)
    {
        var file = File.OpenRead("a"); // expect: DL201 info
        pipeline.Add(new ReadingStep(file));
    }

    int RunsStep(IPipeline pipeline)
    {
        var file = File.OpenRead("a"); // expect: DL201
        return pipeline.Run(new ReadingStep(file));
    }
}

sealed class QueuedJob : IDisposable
{
    private readonly FileStream _file = File.OpenRead("a");

    public void RunAndEnd() => ThreadPool.QueueUserWorkItem(static job => ((QueuedJob)job).Dispose(), this);

    public void Run() => ThreadPool.QueueUserWorkItem(static job => Console.WriteLine(job), this);

    public void Dispose() => _file.Dispose();

    static void StartBoth()
    {
        var ending = new QueuedJob();
        ending.RunAndEnd();
        var lasting = new QueuedJob(); // expect: DL201
        lasting.Run();
    }
}

sealed class RollsOverByEvent : IDisposable
{
    Stream _file = File.OpenRead("a");

    event Action Closing;

    public RollsOverByEvent() => Closing += () => _file.Dispose();

    public void Reopen()
    {
        Closing?.Invoke();
        _file = File.OpenRead("b");
    }

    public void ReopenSilently() => _file = File.OpenRead("c"); // expect: DL204

    public void Dispose() => Closing?.Invoke();
}

static class OneShotTimers
{
    static void DisposesItself() => new Timer(state => ((Timer)state).Dispose()).Change(1, -1);

    static void Left() => new Timer(_ => Console.WriteLine()).Change(1, -1); // expect: DL202
}

static class SignalledLater
{
    static void WaitedFor()
    {
        var done = new ManualResetEvent(false); // expect: DL201
        ThreadPool.QueueUserWorkItem(_ => done.Set());
        done.WaitOne();
    }

    static void MayTimeOut()
    {
        var done = new ManualResetEvent(false); // expect: DL201 info
        ThreadPool.QueueUserWorkItem(_ => done.Set());
        done.WaitOne(100);
    }
}

sealed class Audience
{
    readonly List<Listener> _listeners = [];

    public int Count => _listeners.Count;

    public sealed class Listener : IDisposable
    {
        readonly Audience _audience;

        public Listener(Audience audience)
        {
            _audience = audience;
            _audience._listeners.Add(this);
        }

        public void Dispose() => _audience._listeners.Remove(this);
    }

    string Joined() => new Listener(this).ToString(); // expect: DL202
}
