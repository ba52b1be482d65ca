class FactAttribute : Attribute;
class PropertyAttribute : Attribute;

sealed class OnlyAFlag : IDisposable
{
    public bool IsDisposed { get; private set; }

    public void Dispose() => IsDisposed = true;
}

sealed class Lease(SemaphoreSlim gate) : IDisposable
{
    public void Dispose() => gate.Release();
}

class Production
{
    void Run(SemaphoreSlim gate, CancellationToken token)
    {
        var flag = new OnlyAFlag(); // expect: DL201 info
        var lease = new Lease(gate); // expect: DL201
        var plain = new CancellationTokenSource(); // expect: DL201 info
        var linked = CancellationTokenSource.CreateLinkedTokenSource(token); // expect: DL201
        var timed = new CancellationTokenSource(); // expect: DL201
        timed.CancelAfter(100);
        System.Diagnostics.Process.Start(new System.Diagnostics.ProcessStartInfo("a")); // expect: DL202 info
    }
}

class PropertyTests
{
    [Property]
    void Run(SemaphoreSlim gate)
    {
        var lease = new Lease(gate); // expect: DL201 info
    }
}

class MappedRow
{
    [Property]
    public int Size { get; set; }

    void Run(SemaphoreSlim gate)
    {
        var lease = new Lease(gate); // expect: DL201
    }
}

class Tests
{
    [Fact]
    void Run(SemaphoreSlim gate)
    {
        var lease = new Lease(gate); // expect: DL201 info
        var file = File.OpenRead("a"); // expect: DL201
        Throws(() => new FileStream("", FileMode.Open));
        Throws(() => TryOpen("", out var never));
    }

    static bool TryOpen(string path, out FileStream file) => (file = File.OpenRead(path)) != null;

    static void Throws(Action action) => action();

    [Fact]
    void FinalizerClosesTheFile()
    {
        var file = File.OpenRead("a"); // expect: DL201 info
        Drop();
        CollectAll();

        void Drop() => File.OpenRead("b").ReadByte(); // expect: DL202 info
    }

    [Fact]
    void HelperDropsTheFile()
    {
        DropElsewhere();
        GC.Collect();
    }

    static void DropElsewhere() => File.OpenRead("c").ReadByte(); // expect: DL202 info

    static void CollectAll() => GC.Collect();
}

readonly struct Pinned(SemaphoreSlim gate) : IDisposable
{
    public Pinned Slice() => new(gate);

    public void Dispose() => gate.Release();

    static void Use(Pinned whole) => whole.Slice(); // expect: DL202 info
}

sealed class LazyBackend : IDisposable
{
    FileStream? _file;

    public string Name => "lazy";

    public int Read() => (_file ??= File.OpenRead("a")).ReadByte();

    public void Dispose() => _file?.Dispose();
}

sealed class EagerBackend : IDisposable
{
    readonly FileStream _file = File.OpenRead("a");

    public string Name => "eager";

    public Stream GetStream() => _file;

    public void Dispose() => _file.Dispose();
}

class Backends
{
    Stream? _stream;

    string Idle() => new LazyBackend().Name; // expect: DL202 info

    int AtWork() => new LazyBackend().Read(); // expect: DL202

    string Filled() => new EagerBackend().Name; // expect: DL202

    void KeepsPart()
    {
        var backend = new EagerBackend(); // expect: DL201 info
        _stream = backend.GetStream();
    }

    int ReadsPart()
    {
        var backend = new EagerBackend(); // expect: DL201
        return backend.GetStream().ReadByte();
    }
}

sealed class Preferences : IDisposable
{
    readonly SemaphoreSlim _saving = new(1);

    public static Preferences Create(Func<Preferences> read) => read();

    public void Dispose() => _saving.Dispose();

    static void Use(Func<Preferences> read)
    {
        var preferences = Create(read); // expect: DL201 info
    }
}

class Ciphers
{
    int Decrypt(Stream source, System.Security.Cryptography.ICryptoTransform cipher)
    {
        var plain = new System.Security.Cryptography.CryptoStream(source, cipher, default); // expect: DL201 info
        return plain.ReadByte();
    }

    void Encrypt(Stream target, System.Security.Cryptography.ICryptoTransform cipher)
    {
        var secret = new System.Security.Cryptography.CryptoStream(target, cipher, System.Security.Cryptography.CryptoStreamMode.Write); // expect: DL201
        secret.WriteByte(1);
    }
}

class Worker
{
    private readonly AutoResetEvent _wake = new(false); // expect: DL206 info
    private readonly Mutex _single = new(); // expect: DL206

    public void Run() => _wake.WaitOne(_single.WaitOne() ? 0 : 1);
}

sealed class Hook : IDisposable
{
    public Hook() => Console.CancelKeyPress += OnCancel;

    public void Dispose() => Console.CancelKeyPress -= OnCancel;

    private static void OnCancel(object sender, ConsoleCancelEventArgs arguments) { }
}

sealed class Download : IDisposable
{
    private FileStream _file;

    public void Begin(string path) => _file ??= File.Create(path);

    public void Dispose() => _file?.Dispose();
}

class Intent
{
    void Forgotten() => new Hook(); // expect: DL202

    void Discarded() => _ = new Hook(); // expect: DL202 info

    Download Replaced()
    {
        var download = new Download();
        download.Begin("a");
        download = new Download(); // expect: DL204
        return download;
    }

    Download Placeholder()
    {
        var download = new Download();
        download = Replaced(); // expect: DL204 info
        return download;
    }

    int Listed(Stream borrowed) => new System.IO.Compression.ZipArchive(borrowed).Entries.Count; // expect: DL202 info

    void Unfinished(Stream borrowed) =>
        new System.IO.Compression.ZipArchive(borrowed, System.IO.Compression.ZipArchiveMode.Create).CreateEntry("a"); // expect: DL202
}

readonly struct Payload : IDisposable
{
    private readonly byte[] _bytes;
    private readonly bool _isPooled;

    public Payload(int size) : this(System.Buffers.ArrayPool<byte>.Shared.Rent(size), true) { }

    public Payload(byte[] bytes, bool isPooled = false)
    {
        _bytes = bytes;
        _isPooled = isPooled;
    }

    public void Dispose()
    {
        if (_isPooled) System.Buffers.ArrayPool<byte>.Shared.Return(_bytes);
    }
}

sealed class LogSettings : IDisposable
{
    private readonly FileStream _device;

    public LogSettings() { }

    public LogSettings(string path) => _device = File.Create(path);

    public void Dispose() => _device?.Dispose();
}

sealed class Channel : IDisposable
{
    public FileStream File { get; } = System.IO.File.Create("a");

    public void Dispose() => File.Dispose();
}

class MadeWithNothing
{
    static Payload Wrap(byte[] bytes) => new(bytes);

    void Run(byte[] bytes, bool isPooled)
    {
        var rented = new Payload(16); // expect: DL201
        var given = new Payload(bytes, isPooled: true); // expect: DL201
        var either = new Payload(bytes, isPooled); // expect: DL201
        var plain = new Payload(bytes); // expect: DL201 info
        var wrapped = Wrap(bytes); // expect: DL201 info
        var withDevice = new LogSettings("a"); // expect: DL201
        var without = new LogSettings(); // expect: DL201 info
    }
}

class TakenApart
{
    private readonly Channel _forgotten = new(); // expect: DL206
    private readonly Channel _stripped = new(); // expect: DL206 info

    public void Stop()
    {
        _forgotten.File.Flush();
        _stripped.File.Dispose();
    }

    void Run()
    {
        var forgotten = new Channel(); // expect: DL201
        forgotten.File.Flush();
        var stripped = new Channel(); // expect: DL201 info
        stripped.File.Dispose();
    }

    CancellationToken Deadline()
    {
        var source = new CancellationTokenSource(100); // expect: DL201 info
        return source.Token;
    }

    record Expiry(CancellationToken Token);

    Expiry WrappedDeadline()
    {
        var source = new CancellationTokenSource(100); // expect: DL201 info
        return new Expiry(source.Token);
    }

    bool HasExpired()
    {
        var source = new CancellationTokenSource(100); // expect: DL201
        return source.Token.IsCancellationRequested;
    }
}

sealed class Spool : IDisposable
{
    private FileStream _file = File.Create("a");

    public long Measure() => _file.Length;

    public FileStream Detach()
    {
        var file = _file;
        _file = null;
        return file;
    }

    public void Dispose() => _file?.Dispose();
}

class MovedFrom
{
    long Measured() => new Spool().Measure(); // expect: DL202

    void Detached() => new Spool().Detach().Dispose(); // expect: DL202 info
}

class Launching
{
    int Waited()
    {
        var tool = System.Diagnostics.Process.Start(new System.Diagnostics.ProcessStartInfo("a")); // expect: DL201
        tool.WaitForExit();
        return tool.ExitCode;
    }

    void LeftWithAHandler()
    {
        var editor = System.Diagnostics.Process.Start("a"); // expect: DL201 info
        editor.EnableRaisingEvents = true;
        editor.Exited += (_, _) => File.Delete("b");
    }

    void Left()
    {
        var browser = new System.Diagnostics.Process(); // expect: DL201 info
        browser.StartInfo.FileName = "a";
        browser.Start();
    }
}

sealed class SharedClient
{
    private static readonly SharedClient Instance = new(new HttpClient());
    private readonly HttpClient _client;

    private SharedClient(HttpClient client) => _client = client;
}

sealed class RemoteBackend : IDisposable
{
    private Absent.Client _client;

    public string Name => "remote";

    public void Connect() => _client = new Absent.Client();

    public void Dispose() => _client?.Dispose();

    static string Idle() => new RemoteBackend().Name; // expect: DL202 info

    static void AtWork() => new RemoteBackend().Connect(); // expect: DL202
}

struct Output : IDisposable
{
    public System.Buffers.IMemoryOwner<byte> Rented; // expect: DL208 info
    public int Length;

    public static Output OfLength(int length) => new() { Length = length, Rented = default };

    public static Output Rent(System.Buffers.MemoryPool<byte> pool) => new() { Rented = pool.Rent() };

    public void Dispose() => Rented?.Dispose();
}

class Outputs
{
    int Blank()
    {
        var output = Output.OfLength(4); // expect: DL201 info
        return output.Length;
    }

    int Filled(System.Buffers.MemoryPool<byte> pool)
    {
        var output = Output.Rent(pool); // expect: DL201
        return output.Length;
    }

    async Task Forever()
    {
        var listener = new System.Net.Sockets.TcpClient(); // expect: DL201 info
        await Task.Delay(Timeout.Infinite);
    }

    async Task ForAWhile()
    {
        var listener = new System.Net.Sockets.TcpClient(); // expect: DL201
        await Task.Delay(1000);
    }
}

class Children
{
    string Read(string program)
    {
        var child = System.Diagnostics.Process.Start(program); // expect: DL201
        return child.StandardOutput.ReadToEnd();
    }

    void Await(System.Diagnostics.ProcessStartInfo start)
    {
        var child = System.Diagnostics.Process.Start(start); // expect: DL201
        child.Exited += (_, _) => Console.WriteLine(child.ExitCode);
        child.WaitForExit();
    }

    void Leave(System.Diagnostics.ProcessStartInfo start)
    {
        var child = System.Diagnostics.Process.Start(start); // expect: DL201 info
        child.Exited += (_, _) => Console.WriteLine(child.ExitCode);
    }
}

static class Identities
{
    static readonly string AtStart = System.Security.Principal.WindowsIdentity.GetCurrent().Name; // expect: DL202 info

    static string Now() => System.Security.Principal.WindowsIdentity.GetCurrent().Name; // expect: DL202
}

class Mail(System.Net.Mail.SmtpClient client)
{
    void Plain()
    {
        var message = new System.Net.Mail.MailMessage(); // expect: DL201 info
        client.Send(message);
    }

    void WithFile(string path)
    {
        var message = new System.Net.Mail.MailMessage(); // expect: DL201
        message.Attachments.Add(new System.Net.Mail.Attachment(path));
        client.Send(message);
    }
}

sealed class Archive : IDisposable
{
    private readonly FileStream _file = File.OpenRead("a");

    public Archive()
    {
        Entries = new ArchiveEntries(this);
        Options = new ArchiveOptions();
    }

    public ArchiveEntries Entries { get; }
    public ArchiveOptions Options { get; }

    public int Next() => _file.ReadByte();

    public void Dispose() => _file.Dispose();

    static ArchiveEntries PartThatNeedsIt()
    {
        var archive = new Archive(); // expect: DL201 info
        return archive.Entries;
    }

    public ArchiveEntries GetEntries() => Entries;

    static ArchiveEntries PartFromMethod()
    {
        var archive = new Archive(); // expect: DL201 info
        return archive.GetEntries();
    }

    static ArchiveOptions PartOnItsOwn()
    {
        var archive = new Archive(); // expect: DL201
        return archive.Options;
    }
}

sealed class ArchiveEntries(Archive archive)
{
    public int Next() => archive.Next();
}

sealed class ArchiveOptions;

sealed class Outcome<T>(T value, int code) : IDisposable
{
    public T Value => code == 0 ? value : throw new IOException();

    public int Code => code;

    public void Dispose() => (value as IDisposable)?.Dispose();
}

sealed class Scratch : IDisposable
{
    public FileStream Backing { get; } = File.OpenRead("a");

    public void Dispose() => Backing.Dispose();
}

class Unpacked
{
    static Outcome<FileStream> TryOpen(string path) => new(File.OpenRead(path), 0);

    static Scratch MaybeScratch(bool isWanted) => isWanted ? new Scratch() : null;

    FileStream Value(string path) => TryOpen(path).Value; // expect: DL202 info

    int Code(string path) => TryOpen(path).Code; // expect: DL202

    long PartDisposed(bool isWanted)
    {
        using var stream = MaybeScratch(isWanted)?.Backing ?? Stream.Null; // expect: DL202 info
        return stream.Length;
    }

    long PartRead(bool isWanted) => (MaybeScratch(isWanted)?.Backing ?? Stream.Null).Length; // expect: DL202
}

struct NativeText : IDisposable
{
    private IntPtr _memory;

    public static NativeText From(string text) => new() { _memory = System.Runtime.InteropServices.Marshal.StringToHGlobalUni(text) };

    public void Dispose()
    {
        System.Runtime.InteropServices.Marshal.FreeHGlobal(_memory);
        _memory = IntPtr.Zero;
    }

    static void ReplacesDefault(string text)
    {
        var native = new NativeText();
        try
        {
            native = From(text); // expect: DL204 info
        }
        finally
        {
            native.Dispose();
        }
    }
}

sealed class LockedFrame : IDisposable
{
    private readonly Action _unlock;

    public LockedFrame(Action unlock) => _unlock = unlock;

    public void Dispose() => _unlock?.Invoke();

    static void Lose(Action unlock)
    {
        var plain = new LockedFrame(null); // expect: DL201 info
        var locked = new LockedFrame(unlock); // expect: DL201
    }
}

sealed class Attachment : IDisposable
{
    private readonly Stream _content; // expect: DL208 info

    public Attachment(string path) => _content = File.OpenRead(path);

    public Attachment(Stream content) => _content = content;

    public void Dispose() => _content.Dispose();

    static void Lose(Stream borrowed)
    {
        var wrapper = new Attachment(borrowed); // expect: DL201 info
        var opener = new Attachment("a"); // expect: DL201
    }
}

static class Pump
{
    static Pump()
    {
        Timer timer = null;
        timer = new Timer(_ => timer.Change(50, Timeout.Infinite), null, 0, Timeout.Infinite); // expect: DL201 info
    }

    static Task<CancellationToken> Deadline(int delay) => Task.FromResult(new CancellationTokenSource(delay).Token); // expect: DL202 info

    static void Adapts(System.Xml.XmlWriter given) => System.Xml.XmlDictionaryWriter.CreateDictionaryWriter(given).WriteString("a");
}

sealed class Countdown(List<int> steps) : System.Collections.IEnumerator, IDisposable
{
    public object Current => steps[0];

    public bool MoveNext() => false;

    public void Reset() { }

    public void Dispose() => steps.GetEnumerator().Dispose();

    static void Use(List<int> steps) => new Countdown(steps).MoveNext();
}

class TracesEvents(System.Diagnostics.ActivitySource source)
{
    void Before() => source.StartActivity("a")?.SetTag("b", 1); // expect: DL202 info

    void After() => System.Diagnostics.Activity.Current?.Stop();
}

class TracesAndForgets(System.Diagnostics.ActivitySource source)
{
    void Before() => source.StartActivity("a")?.SetTag("b", 1); // expect: DL202

    void After() => System.Diagnostics.Activity.Current?.SetTag("c", 2);
}

sealed class CollectingTests : IDisposable
{
    readonly List<IDisposable> _made = [];

    FileStream Kept()
    {
        var file = File.OpenRead("a");
        _made.Add(file);
        return file;
    }

    [Fact]
    void DisposesEarly()
    {
        using var first = Kept();
        using var second = Kept();
    }

    [Fact]
    void LeavesItToTheFixture()
    {
        var file = Kept();
        file.ReadByte();
        Throws(() => { var never = File.OpenRead(""); });
    }

    static void Throws(Action action) => action();

    public void Dispose()
    {
        foreach (var each in _made) each.Dispose();
    }
}

sealed class Sprite(Absent.Texture texture) : IDisposable
{
    public int Width => 16;

    public void Dispose() => texture.Dispose();
}

sealed class Atlas
{
    private readonly Absent.Texture _texture = Absent.Textures.Blank;

    public Absent.Texture GetTexture() => _texture;

    static int AroundShared(Atlas atlas) => new Sprite(atlas.GetTexture()).Width; // expect: DL202 info

    static int AroundNew() => new Sprite(new Absent.Texture()).Width; // expect: DL202
}

abstract class Fault : IDisposable
{
    public int Code => 1;

    public void Dispose() { }

    static Fault CreateFault(Func<Fault> make) => make();

    static int Read(Func<Fault> make) => CreateFault(make).Code; // expect: DL202 info
}

abstract class Reply : IDisposable
{
    public int Code => 1;

    public virtual void Dispose() { }

    static Reply CreateReply(Func<Reply> make) => make();

    static int Read(Func<Reply> make) => CreateReply(make).Code; // expect: DL202
}

sealed class StoredReply : Reply
{
    readonly FileStream _body = File.OpenRead("body");

    public override void Dispose() => _body.Dispose();
}
