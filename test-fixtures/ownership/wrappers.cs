using System.IO.Compression;

class Wrappers
{
    void OuterSettlesBoth(string path)
    {
        using var reader = new StreamReader(File.OpenRead(path));
    }

    void OuterIsBlamed(string path)
    {
        var file = File.OpenRead(path);
        var reader = new StreamReader(file); // expect: DL201
        reader.ReadLine();
    }

    void LeftOpen(string path)
    {
        var file = File.OpenRead(path); // expect: DL201
        using var unzipped = new GZipStream(file, CompressionMode.Decompress, leaveOpen: true);
    }

    string ReaderOverBorrowed(Stream input) => new StreamReader(input).ReadToEnd();

    void WriterOverBorrowed(Stream output)
    {
        var writer = new StreamWriter(output); // expect: DL201
        writer.Write("lost");
    }

    void FlushedWriter(Stream output)
    {
        var writer = new StreamWriter(output);
        writer.Write("kept");
        Finish(writer);
    }

    void SourceWrapper(string path)
    {
        using var tap = new Tap(File.OpenRead(path), leaveOpen: false);
    }

    void SourceWrapperLeftOpen(string path)
    {
        using var tap = new Tap(File.OpenRead(path), leaveOpen: true); // expect: DL202
    }

    void FlagPassedAlong(string path)
    {
        using var kept = Wrap(File.OpenRead(path), false);
        using var lost = Wrap(File.OpenRead(path), true); // expect: DL202
    }

    void HeldButNotOwned(string path)
    {
        new Counter(File.OpenRead(path)).Count(); // expect: DL202
    }

    void Harmless(byte[] bytes)
    {
        var reader = new BinaryReader(new MemoryStream(bytes));
        reader.ReadByte();
        var pause = Task.Delay(1);
    }

    static Tap Wrap(Stream inner, bool keep) => new Tap(inner, keep);

    static void Finish(TextWriter writer) => writer.Flush();
}

sealed class Tap(Stream inner, bool leaveOpen) : IDisposable
{
    public void Dispose()
    {
        if (!leaveOpen) inner.Dispose();
    }
}

sealed class Counter(Stream input)
{
    public long Count() => input.Length;
}

class OverBorrowed
{
    void SourceWrapper(Stream input)
    {
        var tap = new Tap(input, leaveOpen: true); // expect: DL201 info
    }
}

class Report(TextWriter output)
{
    private readonly Section _section = new(output);

    public void Add(string line) => _section.Add(line);

    public void End() => _section.End();

    private class Section(TextWriter output)
    {
        private readonly TextWriter _output = output;

        public void Add(string line) => _output.WriteLine(line);

        public void End() => _output.Flush();
    }
}

class FlushedByItsUser
{
    void Unflushed(Stream borrowed)
    {
        var writer = new StreamWriter(borrowed); // expect: DL201
        writer.WriteLine("a");
    }

    void Flushed(Stream borrowed)
    {
        var report = new Report(new StreamWriter(borrowed)); // expect: DL202 info
        report.Add("a");
        report.End();
    }
}

sealed class Backend : IDisposable
{
    public StreamReader Input { get; set; }

    public void Dispose() => Console.WriteLine("done");

    static Backend Over(Stream input) => new Backend { Input = new StreamReader(input) };

    static void LeavesItsInput()
    {
        var file = File.OpenRead("a"); // expect: DL201
        using var backend = Over(file);
    }

    static void DisposesBoth()
    {
        using var file = File.OpenRead("a");
        using var backend = Over(file);
    }
}

ref struct Cursor(Stream source)
{
    public Stream Source = source;
}

ref struct OwningCursor(Stream source)
{
    public Stream Source = source;

    public void Dispose() => Source.Dispose();
}

interface ICursorReader
{
    void Read(ref Cursor cursor);

    void Finish(ref OwningCursor cursor);
}

class Cursors(ICursorReader reader)
{
    void Carried()
    {
        var file = File.OpenRead("a"); // expect: DL201
        var cursor = new Cursor(file);
        reader.Read(ref cursor);
    }

    void Owned()
    {
        var cursor = new OwningCursor(File.OpenRead("a"));
        reader.Finish(ref cursor);
    }
}

interface IByteSource
{
    int Next();
}

sealed class StreamSource(Stream stream) : IByteSource
{
    public int Next() => stream.ReadByte();
}

sealed class OneShotSource(Stream stream) : IByteSource
{
    public int Next()
    {
        using (stream) return stream.ReadByte();
    }
}

class SourcesBehindInterface
{
    static IByteSource Reading(Stream stream) => new StreamSource(stream);

    static IByteSource Closing(Stream stream) => new OneShotSource(stream);

    int OnlyRead(string path)
    {
        var file = File.OpenRead(path); // expect: DL201
        return Reading(file).Next();
    }

    int ClosedByRead(string path)
    {
        var file = File.OpenRead(path);
        return Closing(file).Next();
    }
}

sealed class CountingReader(TextReader inner) : TextReader
{
    public override int Read() => inner.Read();
}

sealed class ClosingReader(TextReader inner) : TextReader
{
    public override int Read() => inner.Read();

    protected override void Dispose(bool disposing)
    {
        if (disposing) inner.Dispose();
    }
}

class InheritedDisposal
{
    TextReader LeavesInnerOpen(string path) => new CountingReader(File.OpenText(path)); // expect: DL202
    TextReader ClosesInner(string path) => new ClosingReader(File.OpenText(path));
}

sealed class Entry : IDisposable
{
    private Stream _log;

    public Entry(Stream log) => _log = log;

    public void Dispose()
    {
        _log?.WriteByte(0);
        _log = null;
    }
}

sealed class LastEntry : IDisposable
{
    private Stream _log;

    internal LastEntry(Stream log) => _log = log;

    public void Dispose()
    {
        _log?.Dispose();
        _log = null;
    }
}

class WritesEntries
{
    void OnlyLetGo()
    {
        var log = File.Create("a"); // expect: DL201
        using var entry = new Entry(log);
    }

    void Closed()
    {
        var log = File.Create("a");
        using var entry = new LastEntry(log);
    }
}

sealed class Recorder : IDisposable
{
    private readonly bool _ownsStream;
    private Stream _stream;

    public Recorder(Stream stream) : this(stream, false) { }

    private Recorder(Stream stream, bool ownsStream)
    {
        _stream = stream;
        _ownsStream = ownsStream;
    }

    public static Recorder Create(string path) => new(File.Create(path), true);

    public void Record() => _stream.WriteByte(0);

    public void Dispose()
    {
        if (_ownsStream) _stream?.Dispose();
        _stream = null;
    }
}

class DisposesOnlyTheRecorder
{
    void ByHand()
    {
        var file = File.Create("a"); // expect: DL201
        var recorder = new Recorder(file); // expect: DL203 info
        recorder.Record();
        recorder.Dispose();
    }
}

class Envelope : IDisposable
{
    public Stream Content { get; set; }

    public virtual void Dispose() { }

    sealed class Closing : Envelope
    {
        public override void Dispose() => Content.Dispose();
    }

    static void DeclaredAsItsBase()
    {
        using Envelope envelope = new Closing();
        envelope.Content = File.OpenRead("a");
    }

    static void ReallyTheBase()
    {
        using Envelope envelope = new Envelope();
        envelope.Content = File.OpenRead("a"); // expect: DL202
    }
}

sealed class ReleasesInHelper(Stream file) : IDisposable
{
    private readonly Stream _file = file;

    public void Dispose() => End();

    private void End() => Absent.Release(_file);
}

sealed class ReleasesByDelegate(Stream file) : IDisposable
{
    private readonly Stream _file = file;

    public void Dispose() => Quietly(End);

    private void End() => _file.Dispose();

    private static void Quietly(Action action) => action();
}

sealed class OnlyTellsByDelegate(Stream file, Action ended) : IDisposable
{
    private readonly Stream _file = file;

    public int Read() => _file.ReadByte();

    public void Dispose() => ended();
}

class GivesFilesToOwners
{
    void Run()
    {
        using var first = new ReleasesInHelper(File.OpenRead("a"));
        using var second = new ReleasesByDelegate(File.OpenRead("a"));
        using var third = new OnlyTellsByDelegate(File.OpenRead("a"), () => { }); // expect: DL202
    }
}

class Parcel
{
    public Stream Content;
    public Stream Label;

    public void Finish() => Task.Run(() => Content.Dispose());

    static void Send()
    {
        var parcel = new Parcel();
        parcel.Content = File.OpenRead("a");
        parcel.Label = File.OpenRead("b"); // expect: DL202 info
        parcel.Finish();
    }
}

sealed class CountingWriter(TextWriter next) : TextWriter
{
    readonly TextWriter _next = next;

    public override System.Text.Encoding Encoding => _next.Encoding;

    public override void Write(char value) => _next.Write(value);

    public override void Flush() => _next.Flush();

    static void Flushed(Stream output)
    {
        using var writer = new CountingWriter(new StreamWriter(output));
        writer.Write('a');
        writer.Flush();
    }

    static void Unflushed(Stream output)
    {
        using var writer = new CountingWriter(new StreamWriter(output)); // expect: DL202
        writer.Write('a');
    }
}

static class WrappersInTasks
{
    static async System.Threading.Tasks.Task Closes()
    {
        var file = File.OpenRead("a.zip");
        await using var zip = await ZipArchive.CreateAsync(file, default, leaveOpen: false, null);
    }

    static async System.Threading.Tasks.Task LeavesOpen()
    {
        var file = File.OpenRead("a.zip"); // expect: DL201
        await using var zip = await ZipArchive.CreateAsync(file, default, leaveOpen: true, null);
    }
}
