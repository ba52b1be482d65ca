using System.Drawing;
using System.Drawing.Imaging;
using System.Linq.Expressions;

class OutValues
{
    private static FileStream? s_cached;

    static bool TryGetCached(out FileStream file)
    {
        file = s_cached!;
        if (s_cached is null) return false;
        return true;
    }

    static bool TryOpen(string path, out FileStream file)
    {
        file = File.OpenRead(path);
        return s_isEnabled;
    }

    static bool s_isEnabled = true;

    static FileStream CachedOrNew(string path)
    {
        if (TryGetCached(out var file)) return file;
        return File.OpenRead(path); // expect: DL213 info
    }

    static FileStream AlwaysNew(string path)
    {
        if (TryOpen(path, out var file)) return file;
        return File.OpenRead(path);
    }

    int MayBeCached(string path) => CachedOrNew(path).ReadByte();

    int Lost(string path) => AlwaysNew(path).ReadByte(); // expect: DL202

    void DisposesItsOwn(string path)
    {
        if (TryOpen(path, out var file)) file.Dispose();
    }
}

class ExpressionTrees
{
    Func<long> Runs(string path) => () => { return File.OpenRead(path).Length; }; // expect: DL202

    Expression<Func<long>> IsData(string path) => () => File.OpenRead(path).Length;

    int InQuery(IQueryable<string[]> groups) => groups.Count(paths => paths.Any(path => File.OpenRead(path).CanSeek));
}

class MockTests
{
    [Fact]
    void SetsUp() => Absent.Mock.Of<Stream>(stream => stream.Length == File.OpenRead("a").Length);

    [Fact]
    void Runs() => Absent.Retry(() => { File.OpenRead("a").ReadByte(); }); // expect: DL202
}

class Reflection
{
    void Disposed(string path) => typeof(Stream).GetMethod("Dispose")!.Invoke(File.OpenRead(path), null);

    void MayBeDisposed(string path, string name) => typeof(Stream).GetMethod(name)!.Invoke(File.OpenRead(path), null);

    void Lost(string path) => typeof(Stream).GetMethod("Flush")!.Invoke(File.OpenRead(path), null); // expect: DL202
}

class RemembersLast
{
    private FileStream? _last; // expect: DL206 info

    long Position => _last?.Position ?? 0;

    FileStream Open(string path)
    {
        if (path.Length == 0) throw new ArgumentException(path);
        _last = File.OpenRead(path); // expect: DL204 info
        return _last;
    }
}

class SharesOne
{
    private FileStream? _file; // expect: DL206

    FileStream Open(string path) => _file ??= File.OpenRead(path);
}

class Metafiles
{
    Metafile Recorded(IntPtr device)
    {
        using var stream = new MemoryStream();
        var picture = new Metafile(stream, device);
        using (var graphics = Graphics.FromImage(picture)) graphics.Clear(Color.Red);
        return picture;
    }

    Metafile Loaded(string path)
    {
        using var stream = File.OpenRead(path);
        return new Metafile(stream); // expect: DL210
    }
}

class TupleItems
{
    private static readonly FileStream s_shared = File.OpenRead("a");

    static (FileStream, FileStream?) Open(bool isShared)
    {
        if (isShared) return (s_shared, File.OpenRead("b"));
        return (File.OpenRead("a"), null);
    }

    static int FirstMayBeShared(bool isShared)
    {
        var (first, second) = Open(isShared);
        second?.Dispose();
        return first.ReadByte();
    }

    static void SecondIsLost(bool isShared)
    {
        var (first, second) = Open(isShared); // expect: DL201
        second?.ReadByte();
    }
}

class ThroughHolders
{
    private static readonly FileStream s_shared = File.OpenRead("a");
    private static Action? s_onTick;

    sealed class Options { public FileStream? Log; }

    static FileStream Chosen(bool isOwn)
    {
        var options = new Options { Log = s_shared };
        if (isOwn) options.Log = File.OpenRead("b");
        return options.Log;
    }

    static FileStream? NewUnless(bool isSkipped) => isSkipped ? null : File.OpenRead("a");

    int MayBeShared(bool isOwn) => Chosen(isOwn).ReadByte();

    int? None() => NewUnless(true)?.ReadByte();

    int? Lost() => NewUnless(false)?.ReadByte(); // expect: DL202

    void StillUsedByCombinedDelegate()
    {
        var file = File.OpenRead("a"); // expect: DL201 info
        s_onTick += () => file.ReadByte();
    }

    void DisposedThroughAnonymousObject(string[] paths)
    {
        foreach (var file in paths.Select(File.OpenRead))
        {
            var entry = new { File = file };
            entry.File.Dispose();
        }
    }
}

sealed class PartThroughProperty : IDisposable
{
    private readonly StreamReader _reader = new("a"); // expect: DL205 info

    private Stream Body => _reader.BaseStream;

    public void Dispose() => Body.Dispose();
}

class WithAbsentPackage(Absent.Cache cache)
{
    FileStream CachedOrNew()
    {
        if (!cache.TryGet(out FileStream file)) file = File.OpenRead("a");
        return file;
    }

    int MayBeCached() => CachedOrNew().ReadByte();

    void StillUsedByHandler(Absent.Handler onChange)
    {
        var file = File.OpenRead("a"); // expect: DL201 info
        onChange += () => file.ReadByte();
    }
}

class ContextSite
{
    public object? Context;
}

class EntersItself
{
    readonly Stream _stream;

    public EntersItself(ContextSite site, Stream stream)
    {
        site.Context = this;
        _stream = stream;
    }

    static void Open(ContextSite site, string path) => _ = new EntersItself(site, File.OpenRead(path));
}

class OnlyReadsSite
{
    readonly Stream _stream;

    public OnlyReadsSite(ContextSite site, Stream stream)
    {
        Console.WriteLine(site.Context);
        _stream = stream;
    }

    static void Open(ContextSite site, string path) => _ = new OnlyReadsSite(site, File.OpenRead(path)); // expect: DL202
}

sealed class ReachedDynamically
{
    internal readonly FileStream Released = File.OpenRead("a");
    internal readonly FileStream OnlyRead = File.OpenRead("b"); // expect: DL206

    public static void Evict(dynamic entry) => entry.Released.Dispose();

    public static void Measure(dynamic entry) => Console.WriteLine(entry.OnlyRead.Length);
}
