using System.Net.Sockets;
using System.Windows.Forms;

sealed class Link : IDisposable
{
    private readonly Socket _socket = new(SocketType.Stream, ProtocolType.Tcp);

    public void Connect(string host)
    {
        try { _socket.Connect(host, 80); }
        catch { Close(); throw; }
    }

    public void CloseIfIdle()
    {
        if (_socket.Available == 0) Close();
    }

    public Task GreetAsync() => _socket.SendAsync(new byte[1]);

    public void Close() => _socket.Dispose();

    public void Dispose() => Close();
}

class ClosedOnlyOnFailure
{
    void Lost()
    {
        var link = new Link(); // expect: DL201
        link.Connect("a");
    }

    void MayBeClosed()
    {
        var link = new Link();
        link.CloseIfIdle();
    }

    static Link Prepared()
    {
        var link = new Link();
        link.CloseIfIdle();
        return link;
    }

    void LostFromFactory() => Prepared().Connect("a"); // expect: DL202

    static async Task<Link> Greeted()
    {
        var link = new Link(); // expect: DL203 info
        await link.GreetAsync();
        return link;
    }

    static async Task<Link> GreetedWithCare()
    {
        var link = new Link();
        try { await link.GreetAsync(); }
        catch { link.Dispose(); throw; }
        return link;
    }
}

sealed class Store(Stream file) : IDisposable
{
    public void Dispose() => file.Dispose();
}

class PreparedByUnknownCode
{
    public Action<Stream> Prepare;

    Store Wrapped()
    {
        var file = File.OpenRead("a");
        Prepare(file);
        return new Store(file);
    }

    Stream Bare()
    {
        var file = File.OpenRead("a");
        Prepare(file);
        return file;
    }

    void Use()
    {
        var store = Wrapped(); // expect: DL201 info
        var file = Bare();
    }
}

sealed class Reporter : IDisposable
{
    private static readonly List<Reporter> All = new();

    public Reporter() => All.Add(this);

    public static int Count => All.Count;

    public void Dispose() => All.Remove(this);
}

sealed class Plugin : IDisposable
{
    private static readonly List<Plugin> All = new();

    public Plugin() => All.Add(this);

    public static void UnloadAll()
    {
        foreach (var plugin in All.ToArray()) plugin.Dispose();
    }

    public void Dispose() => All.Remove(this);
}

sealed class Waiter(Dispatcher owner) : IDisposable
{
    public void Dispose() => owner.Remove(this);
}

sealed class Dispatcher
{
    private readonly List<Waiter> _waiters = new();

    public Waiter Add()
    {
        var waiter = new Waiter(this);
        _waiters.Add(waiter);
        return waiter;
    }

    public void Remove(Waiter waiter) => _waiters.Remove(waiter);
}

class Rosters
{
    void Use(Dispatcher dispatcher)
    {
        var reporter = new Reporter(); // expect: DL201
        var plugin = new Plugin();
        var waiter = dispatcher.Add(); // expect: DL201
    }
}

class Prompt : Form
{
    public Prompt() => Load += CloseAtOnce;

    public static Prompt For(string title) => new() { Text = title };

    void CloseAtOnce(object sender, EventArgs e) => Close();

    static void Modal() => For("a").ShowDialog(); // expect: DL202

    static void Modeless() => For("a").Show();
}

sealed class KeepsOneClient : IDisposable
{
    private HttpClient _client;

    HttpClient Client()
    {
        if (_client == null) _client = new HttpClient();
        return _client;
    }

    async Task Twice()
    {
        using var first = await Client().GetAsync("a");
        using var second = await Client().GetAsync("b").ConfigureAwait(false);
        Client().CancelPendingRequests();
    }

    public void Dispose() => _client?.Dispose();
}

interface IAllocator
{
    System.Buffers.IMemoryOwner<byte> Take(int size);

    System.Buffers.IMemoryOwner<byte> Trim(System.Buffers.IMemoryOwner<byte> owner);
}

class TakesMemory
{
    void Lost(IAllocator allocator) => allocator.Take(1).Memory.Span.Clear(); // expect: DL202

    void MayBeTheSame(IAllocator allocator, System.Buffers.IMemoryOwner<byte> owner) => allocator.Trim(owner);
}

static class FactoriesThatLookUp
{
    static readonly Lazy<Stream> Log = new(() => File.OpenRead("a"));
    static readonly Dictionary<string, Stream> Files = [];

    public static Stream OpenLog() => Log.Value;

    public static Stream OpenCached(string path) => Files.GetValueOrDefault(path) ?? File.OpenRead(path);

    public static Stream OpenService(IServiceProvider services) => (Stream)services.GetService(typeof(Stream));

    public static Stream OpenThrough(Func<Stream> open) => open();

    static void Use(IServiceProvider services, Func<Stream> open)
    {
        OpenLog().ReadByte();
        OpenCached("a").ReadByte();
        OpenService(services).ReadByte();
        OpenThrough(open).ReadByte(); // expect: DL202
    }
}

sealed class Draft
{
    static readonly Draft Standing = new();

    public Stream Result { get; set; }

    static Stream Finish() => new Draft().Result;

    static Stream Borrow() => Standing.Result;

    static void UsesTheProduct()
    {
        using var product = Finish();
    }

    static void UsesTheShared()
    {
        using var shared = Borrow(); // expect: DL207 info
    }
}
