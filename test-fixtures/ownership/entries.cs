sealed class PendingFile : IDisposable
{
    private readonly Task<FileStream> _forgotten; // expect: DL205
    private readonly Task<FileStream> _closed;

    public PendingFile(string path)
    {
        _forgotten = OpenAsync(path);
        _closed = OpenAsync(path);
    }

    static async Task<FileStream> OpenAsync(string path)
    {
        await Task.Yield();
        return File.OpenRead(path);
    }

    public async Task<int> Read() => (await _forgotten).ReadByte() + (await _closed).ReadByte();

    public void Dispose() => _closed.Result.Dispose();
}

sealed class NamedFiles : IDisposable
{
    private readonly (string Name, FileStream File) _forgotten; // expect: DL205
    private readonly (string Name, FileStream File) _closed;

    public NamedFiles(string path)
    {
        _forgotten = (path, File.OpenRead(path));
        _closed = (path, File.OpenRead(path));
    }

    public void Dispose() => _closed.File.Dispose();
}

sealed class ExpiringFiles : IDisposable
{
    private sealed record Entry(FileStream File, DateTime Expiry);

    private readonly Dictionary<string, Entry> _open = new();

    public void Open(string path) => _open.Add(path, new Entry(File.OpenRead(path), DateTime.UtcNow));

    public void Forget(string path) => _open.Remove(path); // expect: DL212

    public void Close(string path)
    {
        if (_open.Remove(path, out var entry)) entry.File.Dispose();
    }

    public void Dispose()
    {
        foreach (var entry in _open.Values) entry.File.Dispose();
    }
}

sealed class LazyFiles : IDisposable
{
    private readonly System.Collections.Concurrent.ConcurrentDictionary<string, Lazy<FileStream>> _forgotten = new(); // expect: DL212
    private readonly System.Collections.Concurrent.ConcurrentDictionary<string, Lazy<FileStream>> _closed = new();

    public int Read(string path) =>
        _forgotten.GetOrAdd(path, key => new Lazy<FileStream>(() => File.OpenRead(key))).Value.ReadByte()
        + _closed.GetOrAdd(path, key => new Lazy<FileStream>(() => File.OpenRead(key))).Value.ReadByte();

    public void Dispose()
    {
        foreach (var file in _closed.Values)
            if (file.IsValueCreated) file.Value.Dispose();
    }
}

sealed class FilesByName : IDisposable
{
    private readonly Dictionary<string, FileStream> _forgotten; // expect: DL212
    private readonly Dictionary<string, FileStream> _closed;
    private readonly Dictionary<string, FileStream> _lent;

    public FilesByName(string[] paths, FileStream[] lent)
    {
        _forgotten = paths.ToDictionary(path => path, path => File.OpenRead(path));
        _closed = paths.ToDictionary(path => path, path => File.OpenRead(path));
        _lent = lent.ToDictionary(file => file.Name, file => file);
    }

    public void Dispose()
    {
        foreach (var file in _closed.Values) file.Dispose();
    }
}

sealed class PrunedFiles : IDisposable
{
    private readonly List<FileStream> _forgotten = new();
    private readonly List<FileStream> _closed = new();

    public void Open(string path)
    {
        _forgotten.Add(File.OpenRead(path));
        _closed.Add(File.OpenRead(path));
    }

    public void Dispose()
    {
        _forgotten.RemoveAll(file => file.Length == 0); // expect: DL212
        _closed.RemoveAll(file =>
        {
            file.Dispose();
            return true;
        });
    }
}
