using System.Text.Json;

class TooLate
{
    private Stream _sink;
    private CancellationTokenSource _running;

    long ThroughWrapper()
    {
        var buffer = new MemoryStream();
        using (var writer = new StreamWriter(buffer)) writer.Write("a");
        return buffer.Length; // expect: DL209
    }

    byte[] StillWorks()
    {
        var buffer = new MemoryStream();
        using (var writer = new StreamWriter(buffer)) writer.Write("a");
        return buffer.ToArray();
    }

    void OnOnePathOnly(bool done)
    {
        using var file = File.OpenRead("a");
        if (done) file.Close();
        file.ReadByte();
    }

    void Reassigned()
    {
        var file = File.OpenRead("a");
        file.Dispose();
        file = File.OpenRead("b");
        using (file) file.ReadByte();
    }

    void Twice()
    {
        using var file = File.OpenRead("a");
        file.Dispose(); // expect: DL211 hint
    }

    Stream Returned()
    {
        using var file = File.OpenRead("a");
        return file; // expect: DL210
    }

    void Stored()
    {
        using var file = File.OpenRead("a");
        _sink = file; // expect: DL210
    }

    async Task StoredForTheDuration()
    {
        using var source = new CancellationTokenSource();
        _running = source;
        try { await Task.Delay(1, source.Token); }
        finally { _running = null; }
    }

    JsonElement View(string json)
    {
        using var document = JsonDocument.Parse(json);
        return document.RootElement; // expect: DL210
    }

    JsonElement Copy(string json)
    {
        using var document = JsonDocument.Parse(json);
        return document.RootElement.Clone();
    }

    Task NotAwaited(Stream target)
    {
        using var file = File.OpenRead("a");
        return file.CopyToAsync(target); // expect: DL210
    }

    void Forgotten(Stream target)
    {
        using var file = File.OpenRead("a");
        _ = file.CopyToAsync(target); // expect: DL210
    }

    Task<int> ThroughDelegate(Func<Stream, Task<int>> read)
    {
        using var file = File.OpenRead("a");
        return read(file); // expect: DL210
    }

    void CollectedForLater(string[] paths, List<Task> copies)
    {
        var started = new List<Task>();
        foreach (var path in paths)
        {
            using var file = File.OpenRead(path);
            started.Add(file.CopyToAsync(Stream.Null)); // expect: DL210
        }
        copies.AddRange(started);
    }

    void Waited(Stream target)
    {
        using var file = File.OpenRead("a");
        file.CopyToAsync(target).Wait();
    }

    IEnumerable<string> Lazy()
    {
        using var reader = File.OpenText("a");
        return LinesOf(reader); // expect: DL210
    }

    List<string> Eager()
    {
        using var reader = File.OpenText("a");
        return LinesOf(reader).ToList();
    }

    IEnumerable<int> LazyQuery(int[] numbers)
    {
        using var file = File.OpenRead("a");
        return numbers.Select(_ => file.ReadByte()); // expect: DL210
    }

    int[] EagerQuery(int[] numbers)
    {
        using var file = File.OpenRead("a");
        return numbers.Select(_ => file.ReadByte()).ToArray();
    }

    Func<int> Delegate()
    {
        using var file = File.OpenRead("a");
        return () => file.ReadByte(); // expect: DL210
    }

    async Task Blocks()
    {
        using var file = File.Create("a"); // expect: DL214 hint
        await file.FlushAsync();
    }

    static IEnumerable<string> LinesOf(TextReader reader)
    {
        while (reader.ReadLine() is { } line) yield return line;
    }
}

class CopiedInTime
{
    static IEnumerable<string> LinesOf(StreamReader reader)
    {
        while (reader.ReadLine() is { } line) yield return line;
    }

    IEnumerable<string> Lazy()
    {
        using var reader = File.OpenText("a");
        return LinesOf(reader); // expect: DL210
    }

    IEnumerable<string> Constructed()
    {
        using var reader = File.OpenText("a");
        return new List<string>(LinesOf(reader));
    }

    IEnumerable<string> Added()
    {
        using var reader = File.OpenText("a");
        var lines = new List<string>();
        lines.AddRange(LinesOf(reader));
        return lines;
    }
}

class StartedInLoop
{
    async Task Left(int count)
    {
        using var source = new CancellationTokenSource();
        var tasks = new List<Task>();
        for (var index = 0; index < count; index++) tasks.Add(Task.Run(() => source.Cancel())); // expect: DL210
    }

    async Task Awaited(int count)
    {
        using var source = new CancellationTokenSource();
        var tasks = new List<Task>();
        for (var index = 0; index < count; index++) tasks.Add(Task.Run(() => source.Cancel()));
        for (var index = 0; index < count; index++) await tasks[index];
    }
}

class Fetching
{
    Stream Guarded(Func<string> label)
    {
        string id = null;
        var file = File.OpenRead("a");
        try
        {
            id = label();
            return file;
        }
        finally
        {
            if (id == null) file.Dispose();
        }
    }

    Stream Unguarded()
    {
        var file = File.OpenRead("a");
        try
        {
            return file; // expect: DL210
        }
        finally
        {
            file?.Dispose();
        }
    }
}

class ViewsInProperties
{
    void Kept(string text, System.Threading.AsyncLocal<object> slot)
    {
        var document = System.Text.Json.JsonDocument.Parse(text); // expect: DL201 info
        slot.Value = document.RootElement;
    }

    void Copied(string text, System.Threading.AsyncLocal<object> slot)
    {
        var document = System.Text.Json.JsonDocument.Parse(text); // expect: DL201
        slot.Value = document.RootElement.GetRawText();
    }
}

sealed class Recorder : IDisposable
{
    private readonly FileStream _log = File.Create("a");

    public void Note() => _log.WriteByte(0);

    public void Dispose() => _log.Dispose();

    static Recorder SwitchedOff()
    {
        var idle = new Recorder();
        idle.Dispose();
        return idle; // expect: DL210 info
    }

    static Recorder Used()
    {
        var used = new Recorder(); // expect: DL203 info
        used.Note();
        used.Dispose();
        return used; // expect: DL210
    }
}

class Serving
{
    static Task Cancelled(CancellationTokenSource stop)
    {
        using var file = File.OpenRead("a");
        var copying = file.CopyToAsync(Stream.Null, stop.Token);
        stop.Cancel();
        return copying; // expect: DL210 info
    }

    static Task StillRunning(CancellationTokenSource stop)
    {
        stop.Cancel();
        using var file = File.OpenRead("a");
        var copying = file.CopyToAsync(Stream.Null);
        return copying; // expect: DL210
    }
}

sealed class QueuedComponent : IDisposable
{
    private readonly Queue<Action> _pending = new();
    private bool _isDisposed;

    public void Update()
    {
        ObjectDisposedException.ThrowIf(_isDisposed, this);
        while (_pending.TryDequeue(out var work)) work();
    }

    public void Dispose() => _pending.Enqueue(() => Dispose(true));

    private void Dispose(bool disposing) => _isDisposed = disposing;

    static void Drain(QueuedComponent component)
    {
        component.Dispose();
        component.Update(); // expect: DL209 info
    }
}

sealed class Race
{
    private static Stream _winner;

    static Stream Winner()
    {
        var candidate = File.OpenRead("a");
        var winner = _winner ??= candidate;
        if (!ReferenceEquals(winner, candidate)) candidate.Dispose();
        return winner;
    }
}

static class ReopensInALocalFunction
{
    static void Reopened(string path)
    {
        var file = File.OpenRead(path);
        void Reopen() => file = File.OpenRead(path);
        file.Dispose();
        Reopen();
        file.ReadByte();
        file.Dispose();
    }

    static void ReplacedThroughRef(Stream file)
    {
        file.Dispose();
        Replace(ref file);
    }

    static void Replace(ref Stream file) => file = Stream.Null;

    static void OnlyLookedAt(string path)
    {
        var file = File.OpenRead(path);
        void Log() => Console.WriteLine(file);
        file.Dispose();
        Log();
        file.ReadByte(); // expect: DL209
    }
}

sealed class CountedFile : IDisposable
{
    private readonly FileStream _file = File.OpenRead("a");
    private int _references = 1;

    public void Retain() => Interlocked.Increment(ref _references);

    public void Dispose()
    {
        if (Interlocked.Decrement(ref _references) == 0) _file.Dispose();
    }

    static CountedFile Retained()
    {
        using var file = new CountedFile();
        file.Retain();
        return file;
    }

    static CountedFile Released()
    {
        using var file = new CountedFile();
        return file; // expect: DL210
    }
}

sealed class LoadedTable : IDisposable
{
    private readonly FileStream _file = File.OpenRead("a");
    private readonly List<int> _rows = new();

    public IEnumerable<int> Loaded()
    {
        foreach (var row in _rows) yield return row;
    }

    public IEnumerable<int> Remaining()
    {
        while (_file.CanRead) yield return _file.ReadByte();
    }

    public void Dispose() => _file.Dispose();

    static IEnumerable<int> FromMemory()
    {
        using var table = new LoadedTable();
        return table.Loaded();
    }

    static IEnumerable<int> FromFile()
    {
        using var table = new LoadedTable();
        return table.Remaining(); // expect: DL210
    }
}

static class PropertiesOfDisposed
{
    static bool OnlyReadsAField(System.Net.Sockets.Socket socket)
    {
        socket.Close();
        return socket.IsBound; // expect: DL209 info
    }

    static object AsksTheSystem(System.Net.Sockets.Socket socket)
    {
        socket.Close();
        return socket.RemoteEndPoint; // expect: DL209
    }
}

class CurrentRequest
{
    CancellationTokenSource _current;

    async Task TakenBack()
    {
        using var source = new CancellationTokenSource();
        Interlocked.Exchange(ref _current, source)?.Cancel();
        await Task.Delay(1, source.Token);
        Interlocked.CompareExchange(ref _current, null, source);
    }
}

class CopyBenchmarks
{
    sealed class BenchmarkAttribute : Attribute { }

    [Benchmark]
    public Stream Copy()
    {
        using var copy = File.Create("copy");
        return copy; // expect: DL210 info
    }

    public Stream Helper()
    {
        using var copy = File.Create("copy");
        return copy; // expect: DL210
    }
}

class LocalFunctions
{
    IEnumerable<int> ReturnsLazyReader()
    {
        using var file = File.OpenRead("a");
        return Bytes(); // expect: DL210

        IEnumerable<int> Bytes()
        {
            yield return file.ReadByte();
        }
    }

    List<int> ReadsAtOnce()
    {
        using var file = File.OpenRead("a");
        return Bytes().ToList();

        IEnumerable<int> Bytes()
        {
            yield return file.ReadByte();
        }
    }

    Task<int> ReturnsRunningReader()
    {
        using var file = File.OpenRead("a");
        return ReadAsync(); // expect: DL210

        async Task<int> ReadAsync()
        {
            await Task.Yield();
            return file.ReadByte();
        }
    }

    IEnumerable<int> LeavesItOpen()
    {
        var file = File.OpenRead("a"); // expect: DL201 info
        return Bytes();

        IEnumerable<int> Bytes()
        {
            yield return file.ReadByte();
        }
    }
}

abstract class Shield(Stream inner) : Stream
{
    public override void Flush() => inner.Flush();

    protected override void Dispose(bool disposing) { }

    static void WritesTwice(Func<Shield> wrap)
    {
        var shielded = wrap();
        shielded.Dispose();
        shielded.WriteByte(1); // expect: DL209 info
    }
}

sealed class Meter : IDisposable
{
    private readonly Stream _log = File.Create("log");
    private int _count;

    public bool IsBusy => _count > 0;

    public long Size => _log.Length;

    public void Dispose()
    {
        _count = 0;
        _log.Dispose();
    }

    static bool AsksForState(Meter meter)
    {
        meter.Dispose();
        return meter.IsBusy;
    }

    static long AsksTheStream(Meter meter)
    {
        meter.Dispose();
        return meter.Size; // expect: DL209 info
    }

    class MeterTests
    {
        [Fact]
        void ChecksTheDisposal(Meter meter)
        {
            meter.Dispose();
            Console.WriteLine(meter.Size);
        }
    }
}

static class TakenOutInTime
{
    public static HttpContent DetachesContent()
    {
        var content = new MultipartContent();
        using var request = new HttpRequestMessage();
        request.Content = content;
        request.Content = null;
        return content;
    }

    public static HttpContent LeavesContent()
    {
        var content = new MultipartContent();
        using var request = new HttpRequestMessage();
        request.Content = content;
        return content; // expect: DL210
    }

    public static IEnumerable<int> Materializes()
    {
        using var file = File.OpenRead("a");
        return AsList(Enumerable.Range(0, 2).Select(_ => file.ReadByte()));
    }

    public static IEnumerable<int> PassesQueryThrough()
    {
        using var file = File.OpenRead("a");
        return OrEmpty(Enumerable.Range(0, 2).Select(_ => file.ReadByte())); // expect: DL210
    }

    private static IEnumerable<int> AsList(IEnumerable<int> items) => items as IList<int> ?? items.ToList();

    private static IEnumerable<int> OrEmpty(IEnumerable<int> items) => items ?? [];
}
