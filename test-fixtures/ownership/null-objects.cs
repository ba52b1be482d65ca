sealed class NoScope : IDisposable
{
    public static NoScope Instance { get; } = new();
    public void Dispose() { }
}

sealed class FileScope(string path) : IDisposable
{
    public static readonly FileScope Common = new("common");
    private readonly FileStream _file = File.OpenRead(path);
    public void Dispose() => _file.Dispose();
}

class NullObjects
{
    static Stream Find(string path) => File.Exists(path) ? File.OpenRead(path) : Stream.Null;

    static IDisposable Enter(string path) => path == null ? NoScope.Instance : new FileScope(path);

    static FileScope EnterOrShare(string path) => path == null ? FileScope.Common : new FileScope(path); // expect: DL213 info

    static IDisposable Nothing() => NoScope.Instance;

    int LosesFile() => Find("a").ReadByte(); // expect: DL202

    void LosesScope()
    {
        Enter("a"); // expect: DL202
        EnterOrShare("a");
        Nothing();
    }

    void Disposes()
    {
        using var file = Find("a");
        using var scope = Enter("a");
    }
}
