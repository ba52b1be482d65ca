using System.Runtime.InteropServices;
using System.Xml;
using System.Xml.Xsl;

interface IView : IDisposable
{
    void JumpTo(int line);
}

interface IWorkbench
{
    IView OpenDocument(string path);
    IView OpenPreview(string path);
}

class Navigation(IWorkbench workbench)
{
    void Show() => workbench.OpenDocument("a");

    void ShowLine() => workbench.OpenDocument("a").JumpTo(1);

    void PeekAtLine() => workbench.OpenPreview("a").JumpTo(1); // expect: DL202
}

sealed class Undo(Action undo) : IDisposable
{
    public void Dispose() => undo();
}

class Registry
{
    static Undo AddCore(bool canUndo) => canUndo ? new Undo(() => { }) : null;

    static Undo Add(string name, bool canUndo) => AddCore(canUndo);

    void ForGood() => Add("a", canUndo: false);

    void ForNow() => Add("a", canUndo: true); // expect: DL202
}

sealed class BitReader : IDisposable
{
    private GCHandle _pin; // expect: DL307

    public BitReader(byte[] bytes) => _pin = GCHandle.Alloc(bytes, GCHandleType.Pinned);

    public BitReader(IntPtr address) { }

    public int Read() => 0;

    public void Dispose()
    {
        if (_pin.IsAllocated) _pin.Free();
    }
}

sealed class Scalar : IDisposable
{
    private readonly FileStream _file = File.OpenRead("a");

    public static implicit operator Scalar(int value) => new();

    public void Dispose() => _file.Dispose();
}

class Callers
{
    private Stream _given;
    private bool _hasStream;

    int Pins(byte[] bytes) => new BitReader(bytes).Read(); // expect: DL202

    int PinsNothing(IntPtr address) => new BitReader(address).Read(); // expect: DL202 info

    static void Add(Scalar value) { }

    void Converts() => Add(1); // expect: DL202 info

    void Casts() => Add((Scalar)1); // expect: DL202

    long DisposesWhatWasNotGiven()
    {
        Stream input;
        if (_hasStream) input = _given;
        else input = File.OpenRead("a");
        var length = input.ReadByte();
        if (_given == null) input.Dispose();
        return length;
    }

    long DisposesNowAndThen(bool isLast)
    {
        Stream input;
        if (_hasStream) input = _given;
        else input = File.OpenRead("a"); // expect: DL201
        var length = input.ReadByte();
        if (isLast) input.Dispose();
        return length;
    }

    static void Transform(XmlReader from, XmlWriter to) => new XslCompiledTransform().Transform(from, to);

    static void Greet(XmlWriter to) => to.WriteString("hello");

    void HelperMayFlush(XmlReader from, Stream output) => Transform(from, XmlWriter.Create(output)); // expect: DL202 info

    void HelperOnlyWrites(Stream output) => Greet(XmlWriter.Create(output)); // expect: DL202

    StringWriter ReturnsClosedText()
    {
        var text = new StringWriter();
        using var xml = new XmlTextWriter(text);
        return text; // expect: DL210 info
    }
}

class Module : IDisposable
{
    private readonly List<IDisposable> _parts = new();

    protected void RegisterParts()
    {
        foreach (var field in GetType().GetFields())
            if (field.GetValue(this) is IDisposable part) _parts.Add(part);
    }

    public void Dispose() => _parts.ForEach(part => part.Dispose());
}

sealed class RegisteringModule : Module
{
    private readonly FileStream _weights = File.OpenRead("a");

    public RegisteringModule() => RegisterParts();
}

sealed class ForgetfulModule : Module
{
    private readonly FileStream _weights = File.OpenRead("a"); // expect: DL205
}

sealed class Renewed : IDisposable
{
    private List<Stream> _files = new();

    public void Add(string path) => _files.Add(File.OpenRead(path));

    public void Reset()
    {
        _files = new List<Stream>(); // expect: DL212
    }

    public void ResetWithCare()
    {
        foreach (var file in _files) file.Dispose();
        _files = new List<Stream>();
    }

    public void Dispose()
    {
        foreach (var file in _files) file.Dispose();
    }
}

static class Guard
{
    public static void NotNull(object value)
    {
        if (ReferenceEquals(value, null)) throw new ArgumentNullException();
    }
}

sealed class Shape
{
    public Canvas Canvas { get; set; }
}

sealed class Canvas : IDisposable
{
    private readonly FileStream _log = File.Create("a");
    private readonly Dictionary<string, Channel> _channels = new();

    public Shape Add(Func<Shape> make)
    {
        var shape = make();
        shape.Canvas = this;
        return shape;
    }

    public Channel Channel(string name) => _channels[name];

    public void Dispose() => _log.Dispose();
}

abstract class Channel : IDisposable
{
    public abstract void Dispose();
}

class Painter
{
    private Channel _channel;

    void OnlyChecks() => Guard.NotNull(File.OpenRead("a")); // expect: DL202

    void AddsShape(Func<Shape> make)
    {
        var canvas = new Canvas(); // expect: DL201
        canvas.Add(make);
    }

    void KeepsChild()
    {
        var canvas = new Canvas(); // expect: DL201 info
        _channel = canvas.Channel("a");
    }
}

struct Tape : IDisposable
{
    private readonly Stream _file = File.Create("a");

    public Tape() { }

    public void operator +=(byte value) => _file.WriteByte(value);
    public void operator ++() => _file.WriteByte(0);
    public void Dispose() => _file.Dispose();

    static void Mark(ref Tape tape)
    {
        tape += 1;
        tape++;
    }

    static void Rewind(ref Tape tape) => tape = new Tape();

    static void ChangesInPlace()
    {
        var tape = new Tape();
        try { Mark(ref tape); }
        finally { tape.Dispose(); }
    }

    static void Replaces()
    {
        var tape = new Tape();
        try { Rewind(ref tape); } // expect: DL204
        finally { tape.Dispose(); }
    }
}

struct Rows(System.Collections.Generic.List<int> rows) : IDisposable
{
    private System.Collections.Generic.List<int>.Enumerator _inner = rows.GetEnumerator();

    public bool Next() => _inner.MoveNext();
    public void Dispose() => _inner.Dispose();

    static void Walks(System.Collections.Generic.List<int> all)
    {
        var walk = new Rows(all); // expect: DL201 info
        while (walk.Next()) { }
    }
}

sealed class NativeList : IDisposable
{
    private IntPtr _list;

    public NativeList(IntPtr list) { _list = list; }

    public int Count => list_count(_list);

    public void Dispose()
    {
        if (_list != IntPtr.Zero) list_close(_list);
        _list = IntPtr.Zero;
    }

    [DllImport("lists")] static extern IntPtr list_new();
    [DllImport("lists")] static extern int list_count(IntPtr list);
    [DllImport("lists")] static extern void list_close(IntPtr list);

    static int CountsBorrowed(IntPtr list) => new NativeList(list).Count; // expect: DL202 info

    static int ClosesSome(IntPtr list, int least)
    {
        var wrapper = new NativeList(list); // expect: DL201
        if (wrapper.Count < least) return 0;
        using (wrapper) return wrapper.Count;
    }

    static int ClosesIfTold(IntPtr list, bool owns)
    {
        var wrapper = new NativeList(list); // expect: DL201 info
        var count = wrapper.Count;
        if (owns) wrapper.Dispose();
        return count;
    }

    static int CountsOwn() => new NativeList(list_new()).Count; // expect: DL202
}
