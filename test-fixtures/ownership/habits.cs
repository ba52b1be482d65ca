class FactAttribute : Attribute;

interface IDecoder
{
    int Measure(Stream source);

    IEnumerable<int> Rows(Stream source);

    void Enqueue(Stream source);
}

class Lending(IDecoder decoder)
{
    int First()
    {
        using var file = File.OpenRead("a");
        return decoder.Measure(file) + decoder.Rows(file).Sum();
    }

    int Second()
    {
        using var file = File.OpenRead("b");
        return decoder.Measure(file) + decoder.Rows(file).Sum();
    }

    int Forgetful()
    {
        var file = File.OpenRead("c"); // expect: DL201
        return decoder.Measure(file);
    }

    IEnumerable<int> Lazy()
    {
        var file = File.OpenRead("d"); // expect: DL201 info
        return decoder.Rows(file);
    }

    void NoCustom() => decoder.Enqueue(File.OpenRead("e"));
}

sealed class Turn(SemaphoreSlim gate) : IDisposable
{
    public static Turn Take(SemaphoreSlim gate) => new(gate);

    public static Turn Steal(SemaphoreSlim gate) => new(gate);

    public void Dispose() => gate.Release();
}

class CarefulTests
{
    [Fact]
    void Run(SemaphoreSlim gate)
    {
        using var first = Turn.Take(gate);
        using var second = new Turn(gate);
        var third = Turn.Steal(gate); // expect: DL201
    }
}

class CarelessTests
{
    static FileStream Sample() => File.OpenRead("a");

    [Fact]
    void Run()
    {
        var first = Sample(); // expect: DL201 info
        var second = Sample(); // expect: DL201 info
        var third = Sample(); // expect: DL201 info
        var fourth = Sample(); // expect: DL201 info
        var fifth = Sample(); // expect: DL201 info
        var own = File.OpenRead("b"); // expect: DL201
    }
}

class TidyTests
{
    [Fact]
    void Several()
    {
        using var first = new SemaphoreSlim(1);
        using var second = new SemaphoreSlim(1);
        using var third = new SemaphoreSlim(1);
    }

    [Fact]
    void Slip()
    {
        var gate = new SemaphoreSlim(1); // expect: DL201
        gate.Wait();
    }
}

sealed class Turnstile
{
    readonly SemaphoreSlim _gate = new(1); // expect: DL206 info
    readonly IDisposable _exit;

    public Turnstile() => _exit = Turn.Steal(_gate);

    public IDisposable Enter()
    {
        _gate.Wait();
        return _exit;
    }
}

class Passing(Turnstile turnstile)
{
    void First() { using (turnstile.Enter()) { } }

    void Second() { using (turnstile.Enter()) { } }

    IDisposable Hold() => turnstile.Enter();

    IDisposable HoldAgain() => turnstile.Enter();

    void Forgetful()
    {
        var passage = turnstile.Enter(); // expect: DL201
    }
}

class FailureTests
{
    [Fact]
    void Refuses()
    {
        try
        {
            var missing = File.OpenRead("missing");
        }
        catch (IOException) { }
    }
}

interface IEncoder
{
    void Save(Stream target);

    void Save(int quality, Stream target);

    Task SaveAsync(Stream target);

    void Save(Stream spool, bool later);
}

class LendingToOverloads(IEncoder encoder)
{
    void WithQuality()
    {
        using var file = File.Create("a");
        encoder.Save(90, file);
    }

    async Task Awaited()
    {
        await using var file = File.Create("b");
        await encoder.SaveAsync(file);
    }

    void PassedOn(Stream target) => encoder.Save(target);

    void InMemory() => encoder.Save(new MemoryStream());

    void Forgetful() => encoder.Save(File.Create("c")); // expect: DL202

    void OtherParameter() => encoder.Save(File.Create("d"), true);
}

sealed class Lease(Action onDisposed) : IDisposable
{
    public void Dispose() => onDisposed();
}

interface ILeasePool
{
    Lease Take();
}

class LeasesBriefly(ILeasePool pool)
{
    void First() { using var lease = pool.Take(); }

    void Second() { using var lease = pool.Take(); }
}

class LeasesForLife(ILeasePool pool)
{
    private readonly Lease _lease = pool.Take();
}

sealed class LeasesUntilDisposed(ILeasePool pool) : IDisposable
{
    private readonly Lease _lease = pool.Take(); // expect: DL205

    public void Dispose() { }
}

interface ISpan : IDisposable
{
    ISpan Child(string name);
    ISpan Tagged(string name);
}

class ChildSpans(ISpan root)
{
    void First() { using (root.Child("a")) { } }
    void Second(ISpan parent) { using (parent.Child("b")) { } }

    void Forgotten()
    {
        var span = root.Child("c"); // expect: DL201
    }

    void FluentOnce(Func<ISpan> start) { using (start().Tagged("a")) { } }
    void FluentTwice(Func<ISpan> start) { using (start().Tagged("b")) { } }
    void OnlyTags() => root.Tagged("c");
}

interface ILocator
{
    T Resolve<T>();
}

class Located(ILocator locator)
{
    void First() { using (locator.Resolve<ISpan>()) { } }
    void Second() { using (locator.Resolve<ISpan>()) { } }

    void Forgotten()
    {
        var span = locator.Resolve<ISpan>(); // expect: DL201
    }

    void OfAnotherType()
    {
        var log = locator.Resolve<TextWriter>();
        log.WriteLine(locator.Resolve<string>());
    }
}

sealed class Channel : IDisposable
{
    private readonly FileStream _file = File.OpenRead("a");

    public void Poll()
    {
        if (_file.ReadByte() < 0) Dispose();
    }

    public void PollTwice() { Poll(); Poll(); }

    public void Probe() => Poll();

    public async Task DrainAsync()
    {
        await _file.CopyToAsync(Stream.Null);
        Dispose();
    }

    public void Dispose() => _file.Dispose();
}

class Polling
{
    async Task First() { using var channel = new Channel(); channel.PollTwice(); await channel.DrainAsync(); }

    async Task Second() { using var channel = new Channel(); channel.PollTwice(); await channel.DrainAsync(); }

    void Forgetful()
    {
        var channel = new Channel(); // expect: DL201
        channel.PollTwice();
    }

    async Task AlwaysDisposedByCallee() => await new Channel().DrainAsync();

    void WithoutCustom() => new Channel().Probe();
}

interface ILeaseRegistry
{
    Lease Borrow();

    Lease Find();

    IDisposable Lock();

    Task<IDisposable> LockAsync();
}

class LeasesByHand(ILeaseRegistry registry)
{
    void First(Action work) { var lease = registry.Borrow(); try { work(); } finally { lease.Dispose(); } }

    void Second(Action work) { var lease = registry.Borrow(); try { work(); } finally { lease.Dispose(); } }

    bool Forgetful() => registry.Borrow() != null; // expect: DL202

    void Evict() => registry.Find().Dispose();

    void EvictAgain() => registry.Find().Dispose();

    bool OnlyLooks() => registry.Find() != null;

    async Task ForgetsTokens()
    {
        var held = registry.Lock(); // expect: DL201
        var awaited = await registry.LockAsync(); // expect: DL201
    }

    void KeepsToken(List<IDisposable> tokens)
    {
        var held = registry.Lock();
        tokens.Add(held);
    }
}

sealed class Pixels : IDisposable
{
    public Stream Data { get; } = File.OpenRead("a");

    public void Dispose() => Data.Dispose();
}

sealed class Picture(Stream data) : IDisposable
{
    public void Dispose() => data.Dispose();
}

class GivesPartAway
{
    void Habit()
    {
        using Pixels a = new(), b = new(), c = new(), d = new(), e = new(), f = new();
    }

    Picture Make()
    {
        var pixels = new Pixels(); // expect: DL201 info
        return new Picture(pixels.Data);
    }
}

sealed class Remote(string host) : IDisposable
{
    readonly System.Net.Sockets.TcpClient _client = new(host, 21);

    public void List() => Check();

    public void Rename() => Check();

    public void Quit() => Dispose();

    public void Dispose() => _client.Dispose();

    void Check()
    {
        if (!_client.Connected) Dispose();
    }
}

class UsesRemotes
{
    void First()
    {
        using var remote = new Remote("a");
    }

    void Second()
    {
        using var remote = new Remote("b");
    }

    void Third()
    {
        using var remote = new Remote("c");
    }

    void Fourth()
    {
        using var remote = new Remote("d");
    }

    void Forgetful()
    {
        var remote = new Remote("e"); // expect: DL201
        remote.Rename();
    }

    void Quits()
    {
        var remote = new Remote("f");
        remote.Quit();
    }
}

static class Exporting
{
    static void Export(Stream target, int rows)
    {
        if (rows == 0) target.Close();
    }

    static void ExportAndClose(Stream target) => target.Close();

    static void First(int rows)
    {
        using var file = File.Create("a");
        Export(file, rows);
    }

    static void Second(int rows)
    {
        using var file = File.Create("b");
        Export(file, rows);
    }

    static void Forgetful(int rows) => Export(File.Create("c"), rows); // expect: DL202

    static void Third()
    {
        using var file = File.Create("d");
        ExportAndClose(file);
    }

    static void Fourth()
    {
        using var file = File.Create("e");
        ExportAndClose(file);
    }

    static void LeavesItToCallee() => ExportAndClose(File.Create("f"));
}

sealed class Scope(SemaphoreSlim gate) : IDisposable
{
    public static Scope Enter(SemaphoreSlim gate) => new(gate);

    public void Check() { }

    public void Dispose() => gate.Release();
}

class ScopeTests(SemaphoreSlim gate)
{
    [Fact]
    void Nests()
    {
        using Scope a = Scope.Enter(gate), b = Scope.Enter(gate), c = Scope.Enter(gate), d = Scope.Enter(gate);
        using Scope e = Scope.Enter(gate), f = Scope.Enter(gate), g = Scope.Enter(gate), h = Scope.Enter(gate);
        using Scope i = Scope.Enter(gate), j = Scope.Enter(gate), k = Scope.Enter(gate), l = Scope.Enter(gate);
    }

    [Fact]
    void Forgetful()
    {
        var scope = Scope.Enter(gate); // expect: DL201
    }

    [Fact]
    void Fails(Action<Action> expectFailure) => expectFailure(() => Scope.Enter(gate).Check()); // expect: DL202 info
}

class OpenScopeTests(SemaphoreSlim gate)
{
    [Fact]
    void LeavesAllOpen()
    {
        var first = Scope.Enter(gate); // expect: DL201 info
        var second = Scope.Enter(gate); // expect: DL201 info
        var third = Scope.Enter(gate); // expect: DL201 info
        var fourth = Scope.Enter(gate); // expect: DL201 info
    }
}

sealed class Grid : IDisposable
{
    public Seat Connect() => new(this);

    public void Dispose() => Console.WriteLine("Down");
}

sealed class Seat(Grid grid) : IDisposable
{
    public Grid Grid => grid;

    public void Dispose() { }
}

class GridTests
{
    Seat _seat;

    [Fact]
    void Tidy()
    {
        using Grid a = new(), b = new(), c = new(), d = new(), e = new(), f = new(), g = new(), h = new(), i = new(), j = new();
    }

    void SetUp()
    {
        var grid = new Grid(); // expect: DL201 info
        _seat = grid.Connect();
    }

    void TearDown() => _seat.Dispose();
}

class StoreTests
{
    private readonly Queue<Store> _opened = new();

    sealed class Store : IDisposable
    {
        static readonly Dictionary<string, Store> Open = [];

        public static Store Get(string name) => Open.TryGetValue(name, out var known) ? known : new Store();

        public void Read() { }

        public void Dispose() => Open.Remove("a");
    }

    Store GetKept(string name)
    {
        var store = Store.Get(name);
        _opened.Enqueue(store);
        return store;
    }

    Store GetLoose(string name) => Store.Get(name);

    [Fact]
    void DisposesEarly()
    {
        using (var first = GetKept("a")) first.Read();
        using (var second = GetKept("b")) second.Read();
        using (var third = GetLoose("c")) third.Read();
        using (var fourth = GetLoose("d")) fourth.Read();
    }

    [Fact]
    void LeavesToTearDown()
    {
        var store = GetKept("a");
        store.Read();
    }

    [Fact]
    void Loses()
    {
        var store = GetLoose("a"); // expect: DL201
        store.Read();
    }
}
