using System.Drawing;

interface IStore
{
    Stream Open(string name);
    void Save(Stream content);
    void Adopt(Stream content);
}

sealed class DiskStore : IStore
{
    private static readonly List<Stream> Adopted = [];

    public Stream Open(string name) => File.OpenRead(name);
    public void Save(Stream content) => content.CopyTo(Stream.Null);
    public void Adopt(Stream content) => Adopted.Add(content);
}

class GivesOwnershipAttribute : Attribute;
class TakesOwnershipAttribute : Attribute;

interface IAnnotated
{
    [return: GivesOwnership] Stream Lease();
    void Consume([TakesOwnership] Stream content);
    Stream Peek();
}

class Results
{
    private static Stream s_cached;

    void ThroughInterface(IStore store)
    {
        store.Open("a").ReadByte(); // expect: DL202
        store.Save(File.OpenRead("b")); // expect: DL202
        store.Adopt(File.OpenRead("c"));
    }

    void Annotated(IAnnotated source)
    {
        source.Lease(); // expect: DL202
        source.Consume(source.Lease());
        source.Peek();
    }

    void Shared() => Cached().ReadByte();

    void Recursive() => Retry(3).ReadByte(); // expect: DL202

    async Task Awaited()
    {
        var file = await OpenAsync().ConfigureAwait(false); // expect: DL201
        using (OpenAsync()) { } // expect: DL202
        await using var kept = await OpenAsync();
    }

    void Tuples()
    {
        var (lost, _) = Pair(); // expect: DL201
        var pair = Pair();
        pair.File.Dispose();
    }

    void Cast(Bitmap original)
    {
        var copy = (Bitmap)original.Clone(); // expect: DL201
    }

    void Spread(IStore store) => AdoptAll(store, File.OpenRead("a"), File.OpenRead("b"));

    ValueTask<Stream> InValueTask() => new(File.OpenRead("a"));

    List<Stream> InList() => [File.OpenRead("a")];

    Holder InRecord() => new(File.OpenRead("a"));

    IEnumerable<Stream> Yielded()
    {
        yield return File.OpenRead("a");
    }

    Stream Content => File.OpenRead("a"); // expect: DL213 info

    object Hidden() => File.OpenRead("a"); // expect: DL213 info

    Stream Sometimes(bool fresh) => fresh ? File.OpenRead("a") : s_cached; // expect: DL213 info

    static Stream Cached() => s_cached ??= File.OpenRead("cache");

    static Stream Retry(int times) => times == 0 ? File.OpenRead("a") : Retry(times - 1);

    static Task<Stream> OpenAsync() => Task.FromResult<Stream>(File.OpenRead("a"));

    static (Stream File, int Size) Pair() => (File.OpenRead("a"), 1);

    static void AdoptAll(IStore store, params Stream[] all)
    {
        foreach (var each in all) store.Adopt(each);
    }
}

record Holder(Stream Content);

class Customs(Func<Stream> open)
{
    Stream Rent() => open();

    Stream Peek() => open();

    void First() { using var stream = Rent(); }

    void Second() { using (Rent()) { } }

    void Forgets() => Rent().ReadByte(); // expect: DL202

    void NoCustom() => Peek().ReadByte();
}

sealed class LogScope : IDisposable
{
    static readonly List<LogScope> s_open = [];
    static readonly LogScope s_root = new();

    LogScope() => s_open.Add(this);

    public static LogScope Begin() => new();

    public static LogScope Root() => s_root;

    public void Dispose() => s_open.Remove(this);
}

class Scopes
{
    void First() { using (LogScope.Begin()) using (LogScope.Root()) { } } // expect: DL207 info

    void Second() { using (LogScope.Begin()) using (LogScope.Root()) { } } // expect: DL207 info

    void Forgets() => LogScope.Begin(); // expect: DL202

    void Borrows() => LogScope.Root();
}

class Relays
{
    static object? s_last;

    static T Retry<T>(Func<T> attempt)
    {
        try { return attempt(); }
        catch (IOException) { return attempt(); }
    }

    static async Task<T> Timed<T>(Func<CancellationToken, Task<T>> work)
    {
        using var limit = new CancellationTokenSource(1000);
        var result = await work(limit.Token).ConfigureAwait(false);
        return result;
    }

    static T Remember<T>(Func<T> make)
    {
        var made = make();
        s_last = made;
        return made;
    }

    int Retried() => Retry(() => File.OpenRead("a")).ReadByte(); // expect: DL202

    async Task<bool> Fetched(HttpClient client)
    {
        var response = await Timed(token => client.GetAsync("a", HttpCompletionOption.ResponseHeadersRead, token)); // expect: DL201
        return response.IsSuccessStatusCode;
    }

    int Borrowed(Stream given) => Retry(() => given).ReadByte();

    int Remembered() => Remember(() => File.OpenRead("a")).ReadByte();
}

class NullForOneFlag
{
    static FileStream Decode(bool isOutermost)
    {
        if (isOutermost) return null;
        return File.OpenRead("a");
    }

    void Inner() => Decode(isOutermost: false); // expect: DL202

    void Outermost() => Decode(isOutermost: true);
}

interface IGateway
{
    Task<HttpResponseMessage> PushAsync(string path);
    Task<HttpResponseMessage> CheckAsync(Task<HttpResponseMessage> pending);
    System.Data.IDataReader Query(string text);
    HttpResponseMessage Last { get; }
}

class SingleUse
{
    async Task Lost(IGateway gateway)
    {
        var response = await gateway.PushAsync("a"); // expect: DL201 info
        response.EnsureSuccessStatusCode();
        gateway.Query("b").Read(); // expect: DL202
    }

    async Task NotTheCallers(IGateway gateway, Task<HttpResponseMessage> pending)
    {
        (await gateway.CheckAsync(pending)).EnsureSuccessStatusCode();
        gateway.Last.EnsureSuccessStatusCode();
    }
}

class Enumerators
{
    bool Lost(IEnumerable<string> lines)
    {
        var line = lines.GetEnumerator(); // expect: DL201 info
        return line.MoveNext();
    }

    bool Disposed(IEnumerable<string> lines)
    {
        using var line = lines.GetEnumerator();
        return line.MoveNext();
    }

    bool OfACollection(List<string> lines, SortedList<int, string> sorted)
    {
        return lines.GetEnumerator().MoveNext() && sorted.GetEnumerator().MoveNext();
    }

    IEnumerator<string> HandedOn(IEnumerable<string> lines) => lines.GetEnumerator();
}

class ServicesOfAHost
{
    IStore Find(Microsoft.Extensions.Hosting.IHostBuilder builder)
    {
        var host = builder.Build(); // expect: DL201 info
        return ((IEnumerable<object>)host.Services.GetService(typeof(IEnumerable<IStore>))).OfType<IStore>().First();
    }
}

interface IBlobs
{
    Stream OpenRead(string name);

    Stream Current();
}

class BlobReader(IBlobs blobs)
{
    int Opened() => blobs.OpenRead("a").ReadByte(); // expect: DL202

    int Unknown() => blobs.Current().ReadByte();
}

class Reflected
{
    static FileStream Configured(System.Reflection.MethodInfo setter, System.Reflection.PropertyInfo property)
    {
        var file = File.OpenRead("a");
        setter.Invoke(file, [property.GetValue(file)]);
        property.SetValue(file, 0);
        return file;
    }

    static long Loses() => Configured(null, null).Length; // expect: DL202

    static void GivesAway(System.Reflection.MethodInfo method) => method.Invoke(null, [File.OpenRead("a")]);
}

sealed class Cancellation(Action cancel) : IDisposable
{
    public void Dispose() => cancel();
}

class IgnoredResults
{
    static IDisposable RunLater(Action work)
    {
        var isCancelled = false;
        ThreadPool.QueueUserWorkItem(_ => { if (!isCancelled) work(); });
        return new Cancellation(() => isCancelled = true);
    }

    static Stream Request(int kind)
    {
        Stream answer = null;
        if (kind == 0) answer = File.OpenRead("a");
        return answer;
    }

    static void Ignores(int kind)
    {
        RunLater(Console.WriteLine); // expect: DL202 info
        Request(kind); // expect: DL202 info
    }

    static long Uses(int kind) => Request(kind).Length; // expect: DL202
}

interface IMuted : IDisposable
{
    void Unmute();

    void Extend();
}

sealed class Muted(Action restore) : IMuted
{
    public static IMuted Create() => new Muted(Console.WriteLine);

    public void Unmute() => restore();

    public void Extend() { }

    public void Dispose() => Unmute();

    static void EndsIt() => Create().Unmute();

    static void LeavesIt() => Create().Extend(); // expect: DL202
}

sealed class Mixer
{
    public List<Cue> Playing { get; } = [];
}

sealed class Cue(Mixer mixer) : IDisposable
{
    private readonly FileStream _sound = File.OpenRead("a");
    private readonly List<Cue> _history = [];

    public void Play() => mixer.Playing.Add(this);

    public void Remember() => _history.Add(this);

    public void Dispose() => _sound.Dispose();

    static void Plays(Mixer mixer) => new Cue(mixer).Play();

    static void OnlyRemembers(Mixer mixer) => new Cue(mixer).Remember(); // expect: DL202
}

sealed class Observers<T>
{
    private readonly List<T> _all = [];

    public IDisposable Connect(T observer)
    {
        _all.Add(observer);
        return new Cancellation(() => _all.Remove(observer));
    }

    public IDisposable Section(string name) => new Cancellation(() => Console.WriteLine(name));
}

class Observing
{
    void Start(Observers<Observing> observers)
    {
        observers.Connect(this); // expect: DL202 info
        observers.Section("start"); // expect: DL202
    }
}

static class CachedByFactoryName
{
    static Stream _last;

    static Stream CreateOrReuse(Func<Stream> make) => _last != null ? _last : make();

    static Stream CreateAnew(Func<Stream> make) => make();

    static long Reuses(Func<Stream> make) => CreateOrReuse(make).Length;

    static long Loses(Func<Stream> make) => CreateAnew(make).Length; // expect: DL202
}

sealed class Host
{
    public void Shutdown() { }

    public void Restart() { }
}

sealed class MockServer : IDisposable
{
    private readonly Host _host = new();
    private readonly FileStream _log = File.Create("a");

    public void Stop() => _host.Shutdown();

    public void Reset() => _host.Restart();

    public void Dispose()
    {
        _host.Shutdown();
        _log.Dispose();
    }

    static void Stops() => new MockServer().Stop(); // expect: DL202 info

    static void Resets() => new MockServer().Reset(); // expect: DL202
}

sealed class Translator : IDisposable
{
    private FileStream _model;

    public string[] Languages() => ["en"];

    public void Load() => _model ??= File.OpenRead("a");

    public void Dispose() => _model?.Dispose();

    static string[] Asks() => new Translator().Languages(); // expect: DL202 info

    static void Loads() => new Translator().Load(); // expect: DL202
}

class Verdicts
{
    static bool IsRejected(string path, out Stream file)
    {
        file = null;
        if (path.Length == 0) return true;
        file = File.OpenRead(path);
        return false;
    }

    static (bool IsOpen, Stream File) Attempt(string path) => path.Length > 0 ? (true, File.OpenRead(path)) : default;

    void AfterFalse(string path)
    {
        if (IsRejected(path, out var file)) return;
        using (file) file.ReadByte();
    }

    void AfterFalseAndLost(string path)
    {
        if (!IsRejected(path, out var file)) file.ReadByte(); // expect: DL201
    }

    void UnderFlag(string path)
    {
        var attempt = Attempt(path);
        if (attempt.IsOpen) attempt.File.Dispose();
    }

    void UnderFlagAndLost(string path)
    {
        var attempt = Attempt(path); // expect: DL202
        if (attempt.IsOpen) attempt.File.ReadByte();
    }
}

static class ReusesArgument
{
    static Bitmap Prepared(Bitmap canvas)
    {
        if (canvas == null) canvas = new Bitmap(1, 1);
        return canvas;
    }

    static Bitmap Enlarged(Bitmap canvas)
    {
        canvas = new Bitmap(canvas, 9, 9);
        return canvas;
    }

    static Bitmap FoundOrMade(Dictionary<int, Bitmap> cache)
    {
        if (!cache.TryGetValue(1, out var canvas)) canvas = new Bitmap(1, 1);
        return canvas;
    }

    static (Bitmap Canvas, int Size) PreparedWithSize(Bitmap canvas)
    {
        canvas ??= new Bitmap(1, 1);
        return (canvas, 1);
    }

    static int MayBeAnEntry(Dictionary<int, Bitmap> cache) => FoundOrMade(cache).Width;

    static int MayBeTheCallersOwnInATuple(Bitmap canvas) => PreparedWithSize(canvas).Canvas.Width;

    static int MayBeTheCallersOwn(Bitmap canvas) => Prepared(canvas).Width;

    static int AlwaysNew(Bitmap canvas) => Enlarged(canvas).Width; // expect: DL202
}

struct Frame(byte[] data) : IDisposable
{
    public int Size => data.Length;
    public byte[] Data => data;
    public void Dispose() => System.Buffers.ArrayPool<byte>.Shared.Return(data);
    public static implicit operator Frame(byte[] data) => new(data);
    public static implicit operator byte[](Frame frame) => frame.Data;

    static int SizeOfTop(List<byte[]> stack)
    {
        Frame top = stack[^1];
        return top.Size;
    }
}

class Enlisted : IDisposable
{
    private static readonly List<Enlisted> All = [];
    private readonly Stream _file = File.OpenRead("a");

    public Enlisted() => All.Add(this);

    public static void EndAll() => All.ForEach(each => each.Dispose());

    public void Dispose() => _file.Dispose();
}

class Loner : IDisposable
{
    private readonly Stream _file = File.OpenRead("a");

    public void Dispose() => _file.Dispose();
}

static class BaseConstructorRunsUnnamed
{
    sealed class WithoutConstructor : Enlisted;

    sealed class WithPrimaryConstructor(int size) : Enlisted;

    sealed class WithConstructor : Enlisted
    {
        public WithConstructor() { }
    }

    sealed class NotEnlisted : Loner;

    static void Make()
    {
        new WithoutConstructor().ToString();
        new WithPrimaryConstructor(1).ToString();
        new WithConstructor().ToString();
        new NotEnlisted().ToString(); // expect: DL202
    }
}

readonly struct Attempt<T>
{
    public readonly T Value;
    private Attempt(T value) => Value = value;
    public static implicit operator Attempt<T>(T value) => new(value);
}

class TakesValueOfResult
{
    Attempt<Stream> Open() => File.OpenRead("a");

    void Read()
    {
        var attempt = Open();
        using var file = attempt.Value;
    }
}

class ReturnsConvertedView
{
    ReadOnlyMemory<byte> Rent()
    {
        var owner = System.Buffers.MemoryPool<byte>.Shared.Rent(1); // expect: DL201 info
        return owner.Memory.Slice(0, 1);
    }
}
