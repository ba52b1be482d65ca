sealed class Cache : IDisposable
{
    private readonly Dictionary<string, FileStream> _files = []; // expect: DL212

    FileStream Get(string path)
    {
        if (!_files.TryGetValue(path, out var file)) _files[path] = file = File.OpenRead(path);
        return file;
    }

    public int Read(string path) => Get(path).ReadByte();

    public void Dispose() { }
}

sealed class CarefulCache : IDisposable
{
    private readonly Dictionary<string, FileStream> _files = [];

    public FileStream Get(string path)
    {
        if (!_files.TryGetValue(path, out var file)) _files[path] = file = File.OpenRead(path);
        return file;
    }

    public void Dispose()
    {
        foreach (var file in _files.Values) file.Dispose();
    }
}

sealed class Registry : IDisposable
{
    private readonly List<FileStream> _givenOut = [];

    public FileStream Open(string path)
    {
        var file = File.OpenRead(path);
        _givenOut.Add(file);
        return file;
    }

    public void Dispose() => _givenOut.Clear();
}

sealed class GivenThroughOut : IDisposable
{
    private readonly FileStream _read = File.OpenRead("a"); // expect: DL205
    private readonly FileStream _closed = File.OpenRead("b");

    void GetRead(out FileStream file) => file = _read;

    void GetClosed(out FileStream file) => file = _closed;

    public void Dispose()
    {
        GetRead(out var read);
        read.Flush();
        GetClosed(out var closed);
        closed.Dispose();
    }
}
