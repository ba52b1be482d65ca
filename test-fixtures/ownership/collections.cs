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
