class OwnFactory
{
    private readonly Func<string, FileStream> _open = path => File.OpenRead(path);

    int Lost(string path) => _open(path).ReadByte(); // expect: DL202

    int Disposed(string path)
    {
        using var file = _open(path);
        return file.ReadByte();
    }
}

class ReplaceableFactory
{
    public Func<string, FileStream> Open { get; set; } = path => File.OpenRead(path);

    int MayBeShared(string path) => Open(path).ReadByte();
}

class FactoryOrGiven(Func<FileStream>? given)
{
    private readonly Func<FileStream> _open = given ?? (() => File.OpenRead("a"));

    int MayBeShared() => _open().ReadByte();
}

class Accessor
{
    private static readonly FileStream s_file = File.OpenRead("a");
    private readonly Func<FileStream> _current = () => s_file;

    int Shared() => _current().ReadByte();
}

class InjectedFactory(Func<FileStream> open, Func<FileStream> current)
{
    long Length()
    {
        using var file = open();
        return file.Length;
    }

    long Position()
    {
        using var file = open();
        return file.Position;
    }

    int Lost() => open().ReadByte(); // expect: DL202

    FileStream Returned() => open();

    int NeverDisposedElsewhere() => current().ReadByte();
}

class Helpers
{
    static int FirstOfNew(Func<FileStream> open) => open().ReadByte(); // expect: DL202

    static int FirstOfAny(Func<FileStream> open) => open().ReadByte();

    static T With<T>(T value, Action<T> setUp)
    {
        setUp(value);
        return value;
    }

    static void Finish<T>(T value, Action<T> end) => end(value);

    void Run(FileStream given)
    {
        FirstOfNew(() => File.OpenRead("a"));
        FirstOfAny(() => File.OpenRead("a"));
        FirstOfAny(() => given);
        With(File.OpenRead("a"), file => file.ReadByte()); // expect: DL202
        Finish(File.OpenRead("a"), file => file.Dispose());
    }
}
