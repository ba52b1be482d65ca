using System.Windows.Forms;

sealed class Forgets : IDisposable
{
    private readonly Stream _kept = File.OpenRead("a");
    private readonly Stream _lost = File.OpenRead("b"); // expect: DL205
    private readonly SemaphoreSlim _gate = new(1); // expect: DL205 info

    public void Dispose() => _kept.Dispose();
}

public sealed class NotDisposable
{
    private readonly Stream _file; // expect: DL206

    public NotDisposable() => _file = File.OpenRead("a");

    public Stream Exposed { get; } = File.OpenRead("b"); // expect: DL206 info
}

sealed class Paired
{
    private Stream _file;

    public void Start() => _file = File.OpenRead("a");

    public void Stop() => Interlocked.Exchange(ref _file, null)?.Dispose();
}

sealed class Layered : IDisposable
{
    private readonly Stream _file;
    private readonly StreamWriter _writer;

    public Layered()
    {
        _file = File.Create("a");
        _writer = new StreamWriter(_file);
    }

    public void Dispose() => _writer.Dispose();
}

sealed class OnlyRefills : IDisposable
{
    private Stream _file; // expect: DL205

    public void Reopen()
    {
        _file?.Dispose();
        _file = File.OpenRead("a");
    }

    public void Dispose() { }
}

sealed class Overwrites : IDisposable
{
    private Stream _file = File.OpenRead("a");
    private Stream _lazy;
    private Stream _late;

    public void Roll() => _file = File.OpenRead("b"); // expect: DL204

    public void RollAfterHelper()
    {
        CloseFile();
        _file = File.OpenRead("b");
    }

    public int Read() => (_lazy ??= File.OpenRead("c")).ReadByte();

    public void Connect() => _late = File.OpenRead("d"); // expect: DL204 info

    public void Dispose()
    {
        CloseFile();
        _lazy?.Dispose();
        _late?.Dispose();
    }

    private void CloseFile() => _file.Dispose();
}

abstract class DisposesForSubclass : IDisposable
{
    protected abstract Stream Input { get; }

    public void Dispose() => Input.Dispose();
}

sealed class LeavesItToBase : DisposesForSubclass
{
    protected override Stream Input { get; } = File.OpenRead("a");
}

sealed class Dialog : Form
{
    private readonly Button _added = new();

    public Dialog() => Controls.Add(_added);

    public static void Modeless() => new Dialog().Show();

    public static void Modal() => new Dialog().ShowDialog(); // expect: DL202
}

sealed class Mixed : IDisposable
{
    private readonly Stream _input; // expect: DL208 info

    public Mixed(Stream input = null) => _input = input ?? File.OpenRead("a");

    public void Dispose() => _input.Dispose();
}

sealed class Flagged(Stream given) : IDisposable
{
    private readonly bool _owns = given == null;
    private readonly Stream _input = given ?? File.OpenRead("a");

    public void Dispose()
    {
        if (_owns) _input.Dispose();
    }
}

sealed class Injected(Stream input) : IDisposable
{
    private static readonly Stream Log = File.Create("log");

    public void Dispose()
    {
        input.Dispose(); // expect: DL207 info
        Log.Dispose(); // expect: DL207 info
    }
}

sealed class Given(Stream input) : IDisposable
{
    public static Given Open() => new Given(File.OpenRead("a"));

    public void Dispose() => input.Dispose();
}

sealed class AssignedAgainByCallee : IDisposable
{
    private Stream _file;

    public void Refresh(bool again)
    {
        _file ??= File.OpenRead("a");
        if (again) Forget();
    }

    public void Dispose() => _file?.Dispose();

    private void Forget() => _file = null; // expect: DL204 info
}

sealed class ReleasedOnlyByStop : IDisposable
{
    private readonly Stream _file = File.OpenRead("a"); // expect: DL205 info

    public void Stop() => _file.Dispose();

    public void Dispose() { }
}

sealed class ReleasedByHandler : Form
{
    private readonly Stream _file = File.OpenRead("a");

    public ReleasedByHandler() => Disposed += (_, _) => _file.Dispose();
}

sealed class Detaches
{
    private Stream _file = File.OpenRead("a");

    public Stream Take()
    {
        var taken = _file;
        _file = null;
        return taken;
    }
}

sealed class Rewrapped : IDisposable
{
    Stream _forgotten; // expect: DL205
    Stream _closed;

    public Rewrapped(string path)
    {
        _forgotten = File.OpenRead(path);
        _forgotten = new BufferedStream(_forgotten);
        _closed = File.OpenRead(path);
        _closed = new BufferedStream(_closed);
    }

    public void Dispose() => _closed.Dispose();
}

sealed class ForgetfulWhenAwaited : IDisposable, IAsyncDisposable
{
    readonly FileStream _data = File.Create("data");
    readonly FileStream _index = File.Create("index"); // expect: DL205

    public void Dispose()
    {
        _data.Dispose();
        _index.Dispose();
    }

    public async ValueTask DisposeAsync()
    {
        await _data.DisposeAsync();
    }
}

sealed class DisposesInBackground : IDisposable, IAsyncDisposable
{
    readonly FileStream _data = File.Create("data");

    public void Dispose() => _data.Dispose();

    public async ValueTask DisposeAsync() => await Task.Run(Dispose);
}

sealed class WaitsForItsTimer : IDisposable
{
    readonly Timer _timer = new(_ => { });

    public void Dispose()
    {
        using var stopped = new ManualResetEvent(false);
        _timer.Dispose(stopped);
    }
}

sealed class ClosedByItsWorker : IDisposable
{
    readonly FileStream _file = File.Create("data");

    public ClosedByItsWorker() => new Thread(Work).Start();

    void Work() => _file.Dispose();

    public void Dispose() { }
}

sealed class Reopener : IDisposable
{
    Microsoft.Win32.SafeHandles.SafeFileHandle _handle = File.OpenHandle("data");

    public void Repair()
    {
        if (_handle.IsClosed) _handle = File.OpenHandle("data");
    }

    public void Switch()
    {
        if (_handle.IsAsync) _handle = File.OpenHandle("other"); // expect: DL204
    }

    public void Dispose() => _handle.Dispose();
}

abstract class LeavesItToSubclasses : IDisposable
{
    protected FileStream? File;

    public virtual void Dispose() { }
}

sealed class FillsInherited : LeavesItToSubclasses
{
    public FillsInherited() => File = System.IO.File.Create("data"); // expect: DL205
}

sealed class OnlyOne
{
    public static readonly OnlyOne Instance = new();

    readonly FileStream _log = File.Create("log"); // expect: DL206 info

    OnlyOne() { }
}

sealed class OpenedOnDemand : IDisposable
{
    private FileStream _file;

    public void Always()
    {
        if (_file == null) _file = File.Create("a");
        _file = File.Create("b"); // expect: DL204
    }

    public void IfMissing(bool isLast)
    {
        if (_file == null) _file = File.Create("a");
        if (isLast && _file == null) _file = File.Create("b");
    }

    public void Dispose() => _file?.Dispose();
}

class InNullable
{
    readonly record struct Entry(FileStream File, int Size);

    public int Dropped()
    {
        Entry? entry = new Entry(File.OpenRead("a"), 1); // expect: DL202
        return entry.Value.Size;
    }

    public object Listed()
    {
        Entry? entry = new Entry(File.OpenRead("a"), 1);
        return new List<Entry> { entry.Value };
    }
}

abstract class DisposesItsFields : IDisposable
{
    public void Dispose()
    {
        foreach (var field in GetType().GetFields()) (field.GetValue(this) as IDisposable)?.Dispose();
    }
}

sealed class LeftToReflection : DisposesItsFields
{
    public readonly Stream Log = File.OpenRead("a");
}

sealed class Archive : IDisposable
{
    private Stream _index;

    public Archive() { }

    public Archive(string path) => _index = File.OpenRead(path);

    public void Index() => _index ??= File.OpenRead("index");

    public void Dispose() => _index?.Dispose();
}

sealed class NeverNull : IDisposable
{
    private Archive _empty = new Archive();
    private Archive _first = new Archive("first");

    public void Load(string path)
    {
        _empty = new Archive(path); // expect: DL204 info
        _first = new Archive(path); // expect: DL204
    }

    public void Dispose()
    {
        _empty.Dispose();
        _first.Dispose();
    }
}

sealed class Shelf : IDisposable
{
    readonly List<Stream> _files;

    public Shelf() => _files = [];

    public Shelf(Shelf smaller) => _files = [.. smaller._files];

    public void Dispose() => _files.ForEach(file => file.Dispose());
}

sealed class Archive : IDisposable
{
    Shelf _shelf = new();

    public void Grow() => _shelf = new Shelf(_shelf);

    public void Dispose() => _shelf.Dispose();
}

sealed class Canvas : IDisposable
{
    readonly FileStream _backing = File.OpenRead("a"); // expect: DL205
    readonly FileStream _scratch;
    Tools _tools;

    public Canvas()
    {
        _scratch = File.OpenRead("b");
        _tools = new Tools(new Surface(this));
    }

    public void Dispose() => _scratch.Dispose();

    sealed record Surface(Canvas Canvas);

    sealed record Tools(Surface Surface);
}

sealed class Search : IDisposable
{
    CancellationTokenSource _current;
    CancellationTokenSource _careful;

    public void Restart(CancellationToken token)
    {
        _current?.Cancel();
        _current = CancellationTokenSource.CreateLinkedTokenSource(token); // expect: DL204
    }

    public void RestartCarefully(CancellationToken token)
    {
        _careful?.Cancel();
        _careful?.Dispose();
        _careful = CancellationTokenSource.CreateLinkedTokenSource(token);
    }

    public void Dispose()
    {
        _current?.Dispose();
        _careful?.Dispose();
    }
}

sealed class Uplink : IDisposable
{
    System.Net.Sockets.TcpClient _client;

    public void Reconnect()
    {
        if (_client != null && _client.Connected) return;
        _client = new System.Net.Sockets.TcpClient(); // expect: DL204
    }

    public void Connect()
    {
        if (_client != null) return;
        _client = new System.Net.Sockets.TcpClient();
    }

    public void Dispose() => _client?.Dispose();
}

sealed class Link : IDisposable
{
    readonly Link _previous;
    readonly FileStream _file = File.OpenRead("a");

    public Link(Link previous) => _previous = previous;

    public Link Previous() => _previous;

    public void Dispose() => _file.Dispose();
}

class Chain
{
    static void Fork(Link last)
    {
        var sibling = new Link(last.Previous()); // expect: DL201
    }
}

sealed class StaysSubscribed(IObservable<int> prices, IObserver<int> chart, CancellationToken token) : IDisposable
{
    private readonly IDisposable _prices = prices.Subscribe(chart); // expect: DL205
    private readonly CancellationTokenRegistration _stop = token.Register(chart.OnCompleted); // expect: DL205

    public void Dispose() { }
}

sealed class Unsubscribes(IObservable<int> prices, IObserver<int> chart) : IDisposable
{
    private readonly IDisposable _prices = prices.Subscribe(chart);

    public void Dispose() => _prices.Dispose();
}

sealed class EnlistsItself : IDisposable
{
    private readonly Stream _kept;
    private readonly Stream _lost; // expect: DL205

    public EnlistsItself(Form window)
    {
        _kept = File.OpenRead("a");
        _lost = File.OpenRead("b");
        window.Tag = this;
    }

    public void Dispose() => _kept.Dispose();
}

sealed class Canvas : IDisposable
{
    private System.Drawing.Bitmap _bitmap;
    private System.Drawing.Graphics _graphics;

    public void Resize(int side)
    {
        _bitmap?.Dispose();
        _bitmap = new(side, side);
        _graphics = System.Drawing.Graphics.FromImage(_bitmap); // expect: DL204
    }

    public void Dispose()
    {
        _graphics?.Dispose();
        _bitmap?.Dispose();
    }
}

sealed class OnlyJournal
{
    private readonly Stream _file = File.Create("a"); // expect: DL206 info

    public void Append(byte value) => _file.WriteByte(value);
}

static class Journals
{
    public static readonly OnlyJournal Default = new();
}

sealed class StoppedWithCare : IDisposable
{
    private FileStream _file = File.OpenRead("a");

    public void Stop()
    {
        try
        {
            Console.WriteLine("Stopping");
            _file?.Dispose();
        }
        catch (IOException) { }
        _file = null;
    }

    public void Dispose() => _file?.Dispose();
}

sealed class DroppedOnFailure : IDisposable
{
    private FileStream _file = File.OpenRead("a");

    public void Read()
    {
        try
        {
            _file.ReadByte();
        }
        catch (IOException)
        {
            _file = null; // expect: DL204
        }
    }

    public void Dispose() => _file?.Dispose();
}

sealed class Announced : IDisposable
{
    public static Announced Current;

    private readonly FileStream _lost; // expect: DL205
    private readonly FileStream _kept;

    public Announced()
    {
        _lost = File.Create("a");
        _kept = File.Create("b");
        Current = this;
    }

    public void Dispose() => _kept.Dispose();
}

sealed class Application
{
    public static Application Current;

    private readonly FileStream _lock = File.Create("lock"); // expect: DL206 info

    public Application() => Current = this;
}

sealed class Connector(List<Connector> active)
{
    private FileStream _opening;

    public Stream Connect()
    {
        var file = File.OpenRead("a");
        _opening = file;
        active.Add(this);
        _opening = null;
        return file;
    }
}

sealed class FlushingPrinter(Stream output)
{
    private readonly StreamWriter _writer = new(output); // expect: DL206 info

    public void Print(string line)
    {
        _writer.WriteLine(line);
        _writer.Flush();
    }
}

sealed class BufferingPrinter(Stream output)
{
    private readonly StreamWriter _writer = new(output); // expect: DL206

    public void Print(string line) => _writer.WriteLine(line);
}

sealed class FakeConsole : IDisposable
{
    public StreamWriter Input { get; } = new(new MemoryStream()); // expect: DL205 info

    public void Dispose() { }
}

sealed class InitializedByHelper : IDisposable
{
    private Stream _input;

    public InitializedByHelper(string path) => Initialize(File.OpenRead(path));

    public InitializedByHelper() => Initialize(File.OpenRead("a"));

    private void Initialize(Stream input) => _input = input;

    public void Dispose() => _input.Dispose();
}

sealed class SometimesFilledAtOnce : IDisposable
{
    private bool _isReady;
    private Stream _index;

    public SometimesFilledAtOnce() { }

    public SometimesFilledAtOnce(string path)
    {
        _index = File.OpenRead(path);
        _isReady = true;
    }

    public void Prepare()
    {
        if (_isReady) return;
        _index = File.OpenRead("a");
        _isReady = true;
    }

    public void Dispose() => _index?.Dispose();
}

sealed class ReleasedWithCompanion : IDisposable
{
    private object _button;
    private Stream _log;

    public void Attach(object button)
    {
        if (_button != null) _log?.Dispose();
        _button = button;
        _log = File.Create("a"); // expect: DL204 info
    }

    public void Dispose() => _log?.Dispose();
}

sealed class Subscriptions : List<IDisposable>, IDisposable
{
    private readonly Stream _journal = File.Create("a");

    public void Dispose() => _journal.Dispose();
}

sealed class Popup
{
    private readonly Subscriptions _cleared = new(); // expect: DL206 info
    private readonly Subscriptions _kept = new(); // expect: DL206

    public void Hide() => _cleared.Clear();
}

abstract class Container : IDisposable
{
    private Stream _content;

    public void Load() => _content ??= CreateContent();

    protected abstract Stream CreateContent();

    public void Dispose() => _content?.Dispose();
}

sealed class RemembersContent : Container
{
    private FileStream _file;

    protected override Stream CreateContent() => _file = File.OpenRead("a");
}

sealed class GuardedByProperty : IDisposable
{
    private Stream _session;

    private bool IsOpen => _session != null;

    public void Open()
    {
        if (IsOpen) return;
        _session = File.OpenRead("a");
    }

    public void Dispose() => _session?.Dispose();
}

sealed class CopiesToIdleMember : IDisposable
{
    private readonly Stream _first = File.OpenRead("a"); // expect: DL205
    private Stream _current;

    public void Rewind() => _current = _first;
    public int Read() => _current.ReadByte();
    public void Dispose() { }
}

sealed class CopiesToDisposedMember : IDisposable
{
    private readonly Stream _first = File.OpenRead("a");
    private Stream _current;

    public void Rewind() => _current = _first;
    public void Dispose() => _current?.Dispose();
}

sealed class LeavesMeter : IDisposable
{
    private readonly System.Diagnostics.Metrics.Meter _meter = new("a"); // expect: DL205

    public void Dispose() { }
}

sealed class KeepsMeterForGood
{
    private readonly System.Diagnostics.Metrics.Meter _meter = new("a"); // expect: DL206 info
}

public sealed class PlaysGivenOrOwn : IDisposable
{
    readonly Stream _device; // expect: DL205 info
    readonly bool _isLooping;

    public PlaysGivenOrOwn() : this(File.OpenRead("default"), false) { }

    public PlaysGivenOrOwn(Stream device, bool isLooping)
    {
        _device = device;
        _isLooping = isLooping;
    }

    public int Play() => _isLooping ? 0 : _device.ReadByte();

    public void Dispose() { }
}

sealed class ReceivesWithArguments(System.Net.Sockets.Socket socket) : IDisposable
{
    private readonly System.Net.Sockets.SocketAsyncEventArgs _kept = new();
    private readonly System.Net.Sockets.SocketAsyncEventArgs _lost = new(); // expect: DL205

    public void Start()
    {
        socket.ReceiveAsync(_kept);
        socket.SendAsync(_lost);
    }

    public void Dispose() => _kept.Dispose();
}

sealed class WaitsForEither : IDisposable
{
    private readonly ManualResetEvent _kept = new(false);
    private readonly ManualResetEvent _lost = new(false); // expect: DL205
    private readonly WaitHandle[] _both;

    public WaitsForEither() => _both = new WaitHandle[] { _kept, _lost };

    public int Wait() => WaitHandle.WaitAny(_both);

    public void Dispose() => _kept.Dispose();
}

sealed class ForgetsGivenMemberAsynchronously : IDisposable, IAsyncDisposable
{
    private readonly Stream _both;
    private readonly Stream _once; // expect: DL205

    public ForgetsGivenMemberAsynchronously(Func<Stream> open) => (_both, _once) = (open(), open());

    public void Dispose()
    {
        _both.Dispose();
        _once.Dispose();
    }

    public ValueTask DisposeAsync() => _both.DisposeAsync();
}

sealed class DropsAfterUse
{
    private Stream _direct;
    private Stream _copied;

    public void Open()
    {
        _direct ??= File.OpenRead("a");
        _copied ??= File.OpenRead("b");
    }

    public void Abort()
    {
        _direct?.Dispose();
        _direct = null;
    }

    public async Task Drain()
    {
        var copy = _copied;
        await copy.CopyToAsync(Stream.Null);
        copy.Dispose();
    }

    public void Finish()
    {
        _direct.Flush();
        _direct = null; // expect: DL204
        _copied.Flush();
        _copied = null;
    }
}

sealed class OneObjectInTwoMembers : IDisposable, IAsyncDisposable
{
    private readonly IDisposable _sync;
    private readonly IAsyncDisposable _async;

    public OneObjectInTwoMembers(Func<Stream> open)
    {
        var stream = open();
        _sync = stream;
        _async = stream;
    }

    public void Dispose() => _sync.Dispose();

    public ValueTask DisposeAsync() => _async.DisposeAsync();
}

class Tracing : IDisposable
{
    public static int Open;

    public void Dispose() => Open--;
}

sealed class FallsBack(IServiceProvider services) : IDisposable
{
    private readonly Tracing _given = (Tracing)services.GetService(typeof(Tracing)) ?? new Tracing(); // expect: DL205 info
    private readonly Tracing _own = new Tracing(); // expect: DL205

    public void Dispose() { }
}

sealed class DisposesWhatItEnumerates : IDisposable
{
    private readonly List<Stream> _files = [File.OpenRead("a")];

    public IEnumerator<Stream> GetEnumerator() => _files.GetEnumerator();

    public void Dispose()
    {
        foreach (var file in this) file.Dispose();
    }
}

sealed class OnlyEnumerates : IDisposable
{
    private readonly List<Stream> _files = [File.OpenRead("a")]; // expect: DL212

    public IEnumerator<Stream> GetEnumerator() => _files.GetEnumerator();

    public void Dispose() { }
}

sealed class DisposesThroughIndexer : IDisposable
{
    private readonly Stream _file = File.OpenRead("a");

    private Stream this[int slot] => _file;

    public void Dispose() => this[0].Dispose();
}

sealed class ReleasesInACallback(Action<Action> invoke) : IDisposable
{
    private Stream _file = File.OpenRead("a");

    public void Reopen()
    {
        invoke(() => _file.Dispose());
        _file = File.OpenRead("b");
    }

    public void Restart()
    {
        Close(this);
        _file = File.OpenRead("b");
    }

    public void FlushAndLose()
    {
        invoke(() => _file.Flush());
        _file = File.OpenRead("b"); // expect: DL204
    }

    private static void Close(IDisposable any) => any.Dispose();

    public void Dispose() => _file.Dispose();
}

class LeavesReceiveToHandler(System.Net.Sockets.Socket socket)
{
    private System.Net.Sockets.SocketAsyncEventArgs _pending;

    public void Receive()
    {
        if (_pending != null) return;
        var args = new System.Net.Sockets.SocketAsyncEventArgs();
        _pending = args;
        if (!socket.ReceiveAsync(args)) args.Dispose();
    }
}

sealed class SometimesGivenLog : IDisposable
{
    private readonly Stream _log; // expect: DL205 info, DL208 info

    public SometimesGivenLog() : this(File.Create("a")) { }

    internal SometimesGivenLog(Stream log) => _log = log;

    public void Write() => _log.WriteByte(1);

    public void Dispose() { }
}

sealed class SharesItsLog : IDisposable
{
    private readonly Stream _log = File.Create("b");

    public IDisposable Open() => new SometimesGivenLog(_log);

    public void Dispose() => _log.Dispose();
}

sealed class PooledWhole : IDisposable
{
    private static readonly Stack<PooledWhole> Spare = new();
    private readonly FileStream _file = File.Create("a"); // expect: DL205 info

    public void Dispose() => Spare.Push(this);
}

sealed class Input
{
    readonly object _source; // expect: DL206 info, DL208 info

    Input(object source) => _source = source;

    public static Input Of(Stream stream) => new(stream);

    public static Input Of(string path) => new(File.OpenRead(path));

    public override string ToString() => _source.ToString();
}

public abstract class OpenToSubclasses : IDisposable
{
    protected readonly FileStream Log = File.Create("log"); // expect: DL205 info
    private readonly FileStream _index = File.Create("index"); // expect: DL205

    public abstract void Dispose();
}
