class LocalCollections
{
    void Forgotten(string[] paths)
    {
        var files = new List<Stream>(); // expect: DL212
        foreach (var path in paths) files.Add(File.OpenRead(path));
    }

    void DisposedInLoop(string[] paths)
    {
        var files = new Stream[paths.Length];
        for (var i = 0; i < paths.Length; i++) files[i] = File.OpenRead(paths[i]);
        foreach (var file in files) file.Dispose();
    }

    void AlreadyShared(List<List<Stream>> all, string path)
    {
        var files = new List<Stream>();
        all.Add(files);
        files.Add(File.OpenRead(path));
    }

    void CallersList(List<Stream> files, string path) => files.Add(File.OpenRead(path));
}

sealed class Pool : IDisposable
{
    private readonly Dictionary<string, Stream> _open = new();

    public void Open(string path) => _open.Add(path, File.OpenRead(path));

    public void Forget(string path) => _open.Remove(path); // expect: DL212

    public void Close(string path)
    {
        _open[path].Dispose();
        _open.Remove(path);
    }

    public void Dispose()
    {
        foreach (var pair in _open) pair.Value.Dispose();
        _open.Clear();
    }
}

sealed class NeverEmptied : IDisposable
{
    private readonly Queue<Stream> _waiting = new(); // expect: DL212
    private readonly List<Stream> _borrowed = new();

    public void Add(string path) => _waiting.Enqueue(File.OpenRead(path));

    public void Watch(Stream other) => _borrowed.Add(other);

    public void Dispose() => _borrowed.Clear();
}

sealed class LateFile : IDisposable
{
    readonly Lazy<FileStream> _forgotten = new(() => File.OpenRead("a")); // expect: DL212
    readonly Lazy<FileStream> _closed = new(() => File.OpenRead("b"));
    readonly Lazy<Stream> _borrowed;

    public LateFile(Stream given) => _borrowed = new(() => given);

    public int Read() => _forgotten.Value.ReadByte() + _closed.Value.ReadByte() + _borrowed.Value.ReadByte();

    public void Dispose()
    {
        if (_closed.IsValueCreated) _closed.Value.Dispose();
    }
}

class Census
{
    bool IsRunning(string name) => System.Diagnostics.Process.GetProcessesByName(name).Length > 0; // expect: DL212 info

    void StopAll(string name)
    {
        foreach (var process in System.Diagnostics.Process.GetProcessesByName(name))
            using (process) process.Kill();
    }
}

class Sequences
{
    static List<FileStream> OpenAll(string[] paths)
    {
        var files = new List<FileStream>();
        foreach (var path in paths) files.Add(File.OpenRead(path));
        return files;
    }

    static IEnumerable<FileStream> OpenEach(string[] paths)
    {
        foreach (var path in paths) yield return File.OpenRead(path);
    }

    static IEnumerable<FileStream> LendEach(string[] paths)
    {
        foreach (var path in paths)
        {
            using var file = File.OpenRead(path);
            yield return file;
        }
    }

    void Lost(string[] paths)
    {
        foreach (var file in OpenAll(paths)) file.ReadByte(); // expect: DL212
        foreach (var file in OpenEach(paths)) file.ReadByte(); // expect: DL212
        foreach (var file in paths.Select(path => File.OpenRead(path))) file.ReadByte(); // expect: DL212
    }

    void Settled(string[] paths)
    {
        foreach (var file in LendEach(paths)) file.ReadByte();
        foreach (var file in OpenEach(paths)) file.Dispose();
        Array.ForEach(paths.Select(path => File.OpenRead(path)).ToArray(), file => file.Dispose());
    }

    List<FileStream> HandedOn(string[] paths) => OpenAll(paths);
}

sealed class Lines(string path) : IEnumerable<string>, IEnumerator<string>
{
    private readonly StreamReader _reader = File.OpenText(path);

    public string Current { get; private set; } = "";
    object System.Collections.IEnumerator.Current => Current;

    public IEnumerator<string> GetEnumerator() => this;
    System.Collections.IEnumerator System.Collections.IEnumerable.GetEnumerator() => this;
    public bool MoveNext() => (Current = _reader.ReadLine()) != null;
    public void Reset() { }
    public void Dispose() => _reader.Dispose();
}

class OwnEnumerator
{
    void ByHand()
    {
        var lines = new Lines("a"); // expect: DL201
        while (lines.MoveNext()) Console.WriteLine(lines.Current);
    }

    void ByForeach()
    {
        var lines = new Lines("a");
        foreach (var line in lines) Console.WriteLine(line);
    }
}

class OnlyElement
{
    static List<FileStream> OpenAll(string[] paths) => paths.Select(path => File.OpenRead(path)).ToList();

    int Count(string[] paths)
    {
        var files = OpenAll(paths); // expect: DL212
        return files.Count;
    }

    FileStream Single(string[] paths)
    {
        var files = OpenAll(paths);
        return files.Count == 1 ? files[0] : null;
    }
}

class Nodes
{
    struct Node
    {
        public FileStream Log;
    }

    private readonly Node[] _nodes = new Node[3]; // expect: DL206 info

    void OpenAll()
    {
        for (var index = 0; index < _nodes.Length; index++) _nodes[index].Log = File.Create("a");
    }
}

class RunningUploads
{
    private readonly Dictionary<int, CancellationTokenSource> _running = new(); // expect: DL206 info

    public async Task Upload(int id, CancellationToken token)
    {
        var source = CancellationTokenSource.CreateLinkedTokenSource(token); // expect: DL203 info
        _running.Add(id, source);
        await Task.Delay(1000, source.Token);
        try
        {
            Console.WriteLine(_running.Remove(id));
            source.Dispose();
        }
        catch (IOException) { }
    }

    public void Cancel(int id)
    {
        if (_running.Remove(id, out var source)) source.Cancel();
    }
}

class MappedByMethodGroup
{
    int Opened(string[] paths)
    {
        var files = paths.Select(File.OpenRead).ToList(); // expect: DL212
        return files.Count;
    }

    int Measured(string[] paths) => paths.Select(File.ReadAllText).Count();
}

sealed class CacheThatForgets : IDisposable
{
    private readonly System.Collections.Concurrent.ConcurrentDictionary<string, FileStream> _files = new();

    public int Read(string path) => _files.GetOrAdd(path, name => File.OpenRead(name)).ReadByte();

    public void Dispose() => _files.Clear(); // expect: DL212
}

sealed class CacheThatDisposes : IDisposable
{
    private readonly System.Collections.Concurrent.ConcurrentDictionary<string, FileStream> _files = new();

    public int Read(string path) => _files.GetOrAdd(path, File.OpenRead).ReadByte();

    public void Dispose()
    {
        foreach (var file in _files.Values) file.Dispose();
        _files.Clear();
    }
}

sealed class CacheOfBorrowed(Stream shared) : IDisposable
{
    private readonly System.Collections.Concurrent.ConcurrentDictionary<string, Stream> _files = new();

    public int Read(string path) => _files.GetOrAdd(path, _ => shared).ReadByte();

    public void Dispose() => _files.Clear();
}

static class OverMemory
{
    static ReadOnlyMemory<Stream> Returned()
    {
        var files = new List<Stream> { File.OpenRead("a") };
        return files.ToArray().AsMemory();
    }

    static int OnlyCounted()
    {
        var files = new List<Stream> { File.OpenRead("a") }; // expect: DL212
        return files.ToArray().AsMemory().Length;
    }
}

sealed class Rotation : IDisposable
{
    private readonly Queue<Stream> _turns = new();

    public void Add(string path) => _turns.Enqueue(File.OpenRead(path));

    public void Pass() => _turns.Enqueue(_turns.Dequeue());

    public void Skip() => _turns.Dequeue(); // expect: DL212

    public void Dispose()
    {
        foreach (var turn in _turns) turn.Dispose();
    }
}

class SortsLazily
{
    IEnumerable<int> GivesQuery(List<int> sizes)
    {
        var file = File.OpenRead("a"); // expect: DL201 info
        return sizes.Where(size => size < file.Length).OrderBy(size => size);
    }

    IEnumerable<int> GivesBrokenQuery(List<int> sizes)
    {
        using var file = File.OpenRead("a");
        return sizes.OrderBy(size => size % file.Length); // expect: DL210
    }

    List<int> GivesList(List<int> sizes)
    {
        using var file = File.OpenRead("a");
        return sizes.Where(size => size < file.Length).OrderBy(size => size % file.Length).ToList();
    }
}

sealed class Library(string path) : IDisposable
{
    private readonly Stream _file = File.OpenRead(path);

    public bool IsUsable => _file.Length > 0;

    public void Dispose() => _file.Dispose();
}

class ChoosesByPredicate
{
    Library First(string[] paths) => paths.Select(path => new Library(path)).FirstOrDefault(each => each != null);

    bool Any(string[] paths) => paths.Select(path => new Library(path)).Any(each => each.IsUsable); // expect: DL212
}

class MeasuresEach
{
    long Disposed(string[] paths) => paths.Select(File.OpenRead).Sum(file => { using (file) return file.Length; });

    long Lost(string[] paths) => paths.Select(File.OpenRead).Sum(file => file.Length); // expect: DL212

    void InParallel(string[] paths)
    {
        var file = File.OpenRead("a"); // expect: DL201
        Parallel.ForEach(paths, path => file.ReadByte());
    }

    void DisposedInParallel(string[] paths)
    {
        var files = paths.Select(File.OpenRead).ToList();
        Parallel.ForEach(files, file => file.Dispose());
    }
}

static class GathersTasks
{
    static Task<FileStream> OpenAsync(string path) => Task.Run(() => File.OpenRead(path));

    static async Task<long> MappedAndLost(string[] paths)
    {
        var files = await Task.WhenAll(paths.Select(path => OpenAsync(path))); // expect: DL212
        return files.Sum(file => file.Length);
    }

    static async Task MappedAndDisposed(string[] paths)
    {
        var tasks = paths.Select(OpenAsync).ToList();
        foreach (var file in await Task.WhenAll(tasks)) await file.DisposeAsync();
    }

    static async Task DisposedThroughTheTasks(string[] paths)
    {
        var tasks = paths.Select(OpenAsync).ToArray();
        await Task.WhenAll(tasks);
        foreach (var task in tasks) await task.Result.DisposeAsync();
    }

    static Task<FileStream[]> MappedAndReturned(string[] paths) => Task.WhenAll(paths.Select(OpenAsync));

    static async Task<long> OneOfTwoLost(string path)
    {
        var first = OpenAsync(path);
        var second = OpenAsync(path); // expect: DL202
        await Task.WhenAll(first, second);
        await using var file = await first;
        return file.Length + (await second).Length;
    }
}

sealed class Basket : IDisposable
{
    private readonly List<Stream> _files = [];
    private long _size;

    public static Basket operator +(Basket basket, Stream file)
    {
        basket._files.Add(file);
        return basket;
    }

    public static Basket operator -(Basket basket, Stream file)
    {
        basket._size -= file.Length;
        return basket;
    }

    public void Dispose() => _files.ForEach(file => file.Dispose());

    static void FillAndForget(List<Stream> files)
    {
        files.Add(File.OpenRead("a"));
        files = [];
    }

    static void Fill(Basket basket, Absent.Bag bag)
    {
        basket += File.OpenRead("a");
        basket -= File.OpenRead("b"); // expect: DL202
        bag += File.OpenRead("c");
        Console.WriteLine("d" + File.OpenRead("d")); // expect: DL202
    }
}

static class FrontsForOthers
{
    sealed class Builder(List<Stream> files)
    {
        public void Add(Stream file) => files.Add(file);
    }

    sealed class Batch
    {
        private readonly List<Stream> _files = [];

        public void Add(Stream file) => _files.Add(file);
    }

    sealed class Job
    {
        public static Job Current;
        public Stream Log;

        public void Start() => Current = this;
    }

    static void ThroughABuilder(List<Stream> files) => new Builder(files).Add(File.OpenRead("a"));

    static void IntoABatchOfItsOwn() => new Batch().Add(File.OpenRead("a")); // expect: DL202

    static void ThroughACollection(List<Stream> files) =>
        new System.Collections.ObjectModel.Collection<Stream>(files).Add(File.OpenRead("a"));

    static void IntoACopy(List<Stream> files)
    {
        var copy = new List<Stream>(files); // expect: DL212
        copy.Add(File.OpenRead("a"));
    }

    static void IntoAJobInAList()
    {
        var job = new Job { Log = File.OpenRead("a") }; // expect: DL202
        new List<Job>().Add(job);
    }

    static void BehindAnEarlierView()
    {
        var files = new Dictionary<int, Stream>();
        var values = files.Values;
        files[0] = File.OpenRead("a");
        foreach (var file in values) file.Dispose();
    }

    static void IntoAStartedJob()
    {
        var job = new Job();
        job.Start();
        job.Log = File.OpenRead("a");
    }

    static void IntoAJobThatNeverStarts()
    {
        var job = new Job();
        job.Log = File.OpenRead("a"); // expect: DL202
    }
}

sealed class KeepsImmutableList : IDisposable
{
    private System.Collections.Immutable.ImmutableList<Stream> _files = [];

    public void Open(string path) => _files = _files.Add(File.OpenRead(path));

    public void Dispose()
    {
        foreach (var file in _files) file.Dispose();
    }
}

sealed class MovesElements : IDisposable
{
    private readonly Stack<Stream> _pool = new();
    private readonly List<Stream> _sorted = new();
    private readonly LinkedList<Stream> _recent = new();

    public void Open(string path)
    {
        _sorted.Add(File.OpenRead(path));
        _recent.AddFirst(File.OpenRead(path));
    }

    public void Borrow()
    {
        if (!_pool.TryPop(out var file)) file = File.OpenRead("a");
        _pool.Push(file);
    }

    public void Take()
    {
        if (_pool.TryPop(out var file)) file.ReadByte(); // expect: DL212
    }

    public void Sort()
    {
        var sorted = _sorted.OrderBy(file => file.Length).ToList();
        _sorted.Clear();
        _sorted.AddRange(sorted);
    }

    public void Touch(LinkedListNode<Stream> node)
    {
        _recent.Remove(node);
        _recent.AddFirst(node);
    }

    public void Dispose()
    {
        foreach (var file in _pool) file.Dispose();
        foreach (var file in _sorted) file.Dispose();
        foreach (var file in _recent) file.Dispose();
    }
}

sealed class LeavesElementsToHooks : IDisposable
{
    private readonly Files _files = new();

    public void Open(string path) => _files.Add(File.OpenRead(path));

    public void Dispose() => _files.Clear();

    private sealed class Files : System.Collections.ObjectModel.Collection<Stream>
    {
        protected override void ClearItems()
        {
            foreach (var file in this) file.Dispose();
            base.ClearItems();
        }
    }
}

class CopiesElements
{
    void ThroughSpan(Span<Stream> into)
    {
        Stream[] files = [File.OpenRead("a")];
        files.AsSpan().CopyTo(into);
    }

    void ThroughArray(Stream[] into)
    {
        Stream[] files = [File.OpenRead("a")];
        Array.ConstrainedCopy(files, 0, into, 0, 1);
    }

    void OnlyReorders()
    {
        Stream[] files = [File.OpenRead("a")]; // expect: DL212
        Array.Reverse(files);
    }
}

public sealed class Line(string path) : IDisposable
{
    readonly FileStream _file = File.OpenRead(path);

    public bool IsIdle => _file.Position == 0;

    public bool IsClosed { get; private set; }

    public void Dispose()
    {
        IsClosed = true;
        _file.Dispose();
    }
}

public sealed class Lines : IDisposable
{
    readonly List<Line> _lines = [];

    public void Add(string path) => _lines.Add(new Line(path));

    public void DropNulls() => _lines.RemoveAll(line => line == null);

    public void DropLike(Line given) => _lines.RemoveAll(line => line.IsIdle == given.IsIdle);

    public void DropIdle() => _lines.RemoveAll(line => line.IsIdle); // expect: DL212

    public void DropClosed() => _lines.RemoveAll(line => line.IsClosed);

    public void CloseIdle() => _lines.RemoveAll(line =>
    {
        if (!line.IsIdle) return false;
        line.Dispose();
        return true;
    });

    public void Dispose() => _lines.ForEach(line => line.Dispose());
}

public sealed class LineCache : IDisposable
{
    readonly System.Collections.Concurrent.ConcurrentDictionary<string, Line> _lines = new();

    public Line Get(string path) => _lines.GetOrAdd(path, key => new Line(key));

    public void Forget(string path) => _lines.TryRemove(path, out _); // expect: DL212 info

    public void Dispose()
    {
        foreach (var line in _lines.Values) line.Dispose();
    }
}
