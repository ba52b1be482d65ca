using System.Buffers;

sealed class Packet(byte[] buffer, bool isOwner) : IDisposable
{
    bool _isOwner = isOwner;

    public Packet Take() => Slice(transfer: true);

    public Packet View() => Slice(transfer: false);

    Packet Slice(bool transfer)
    {
        if (transfer) _isOwner = false;
        return new Packet(buffer, transfer);
    }

    public int Length => buffer.Length;

    public void Dispose()
    {
        if (_isOwner) ArrayPool<byte>.Shared.Return(buffer);
    }
}

static class Packets
{
    static Packet Moved()
    {
        var packet = new Packet(ArrayPool<byte>.Shared.Rent(8), true); // expect: DL201 info
        return packet.Take();
    }

    static int Measured()
    {
        var packet = new Packet(ArrayPool<byte>.Shared.Rent(8), true); // expect: DL201
        return packet.Length;
    }
}

sealed class Lease(string name) : IDisposable
{
    bool _isHeld;

    public bool Acquire()
    {
        if (File.Exists(name)) return false;
        File.WriteAllText(name, "");
        return _isHeld = true;
    }

    public bool IsStale() => File.GetCreationTime(name) < DateTime.Today;

    public void Dispose()
    {
        if (_isHeld) File.Delete(name);
    }
}

static class Leases
{
    static Lease? Refused(string name)
    {
        var lease = new Lease(name); // expect: DL201 info
        if (!lease.Acquire()) return null;
        return lease;
    }

    static Lease? Granted(string name)
    {
        var lease = new Lease(name); // expect: DL201
        lease.Acquire();
        if (lease.IsStale()) return null;
        return lease;
    }
}

class Sessions
{
    readonly List<StreamWriter> _logs = [];

    public void Begin() => _logs.Clear(); // expect: DL212 info

    public void Add(string path) => _logs.Add(File.AppendText(path));

    public void End()
    {
        foreach (var log in _logs) log.Dispose();
    }
}

sealed class ClearsFirst : IDisposable
{
    readonly List<StreamWriter> _logs = [];

    public void Add(string path) => _logs.Add(File.AppendText(path));

    public void Dispose()
    {
        _logs.Clear(); // expect: DL212
        foreach (var log in _logs) log.Dispose();
    }
}

sealed class ClearsLast : IDisposable
{
    readonly List<StreamWriter> _logs = [];

    public void Add(string path) => _logs.Add(File.AppendText(path));

    public void Dispose()
    {
        foreach (var log in _logs) log.Dispose();
        _logs.Clear();
    }
}

sealed class Followed : IDisposable
{
    readonly List<FileStream> _files = [];

    public void Update(string[] paths, HashSet<FileStream> stale)
    {
        foreach (var path in paths)
        {
            var known = _files.FirstOrDefault(file => file.Name == path);
            if (known != null) stale.Remove(known);
            else _files.Add(File.OpenRead(path));
        }
        foreach (var file in stale) _files.Remove(file);
    }

    public void Dispose()
    {
        foreach (var file in _files) file.Dispose();
    }
}

readonly record struct SizedStream(Stream Stream, long Length) : IDisposable
{
    public static implicit operator Stream(SizedStream sized) => sized.Stream;

    public void Dispose() => Stream.Dispose();
}

static class SizedStreams
{
    static SizedStream Open(string path) => new(File.OpenRead(path), 1);

    static void DisposesThePart(string path)
    {
        using Stream stream = Open(path); // expect: DL202 info
    }

    static void DisposesNeither(string path)
    {
        Stream stream = Open(path); // expect: DL202
    }
}

struct TextBuffer(int size) : IDisposable
{
    char[]? _chars = ArrayPool<char>.Shared.Rent(size);

    public int Size => size;

    public char[]? Detach()
    {
        var chars = _chars;
        _chars = null;
        return chars;
    }

    public void Dispose() => ArrayPool<char>.Shared.Return(_chars!);
}

class GivesItsText
{
    TextBuffer _text = new(8); // expect: DL206 info

    public char[]? Finish() => _text.Detach();
}

class KeepsItsText
{
    TextBuffer _text = new(8); // expect: DL206

    public int Size() => _text.Size;
}

class Throttled(System.Threading.RateLimiting.RateLimiter limiter)
{
    System.Threading.RateLimiting.RateLimitLease? Enter()
    {
        var lease = limiter.AttemptAcquire();
        return lease.IsAcquired ? lease : null;
    }

    bool Probe()
    {
        var lease = limiter.AttemptAcquire(); // expect: DL201
        return lease.IsAcquired;
    }
}

static class Retrying
{
    static void OpenWhenFree(string path, out FileStream file)
    {
        while (TryOpen(path, out file) != 0) Thread.Sleep(1);
    }

    static int TryOpen(string path, out FileStream file)
    {
        file = null!;
        if (!File.Exists(path)) return 2;
        file = File.OpenRead(path);
        return 0;
    }
}

class Reply
{
    public byte[]? Data;

    public void Send() => Console.WriteLine(Data);

    static void FillsAndSends(Reply reply)
    {
        var buffer = ArrayPool<byte>.Shared.Rent(8);
        reply.Data = buffer; // expect: DL217 info
        reply.Send();
        ArrayPool<byte>.Shared.Return(buffer);
    }

    static void OnlyFills(Reply reply)
    {
        var buffer = ArrayPool<byte>.Shared.Rent(8);
        reply.Data = buffer; // expect: DL217
        ArrayPool<byte>.Shared.Return(buffer);
    }
}

class Counter
{
    int _count;

    public void Decrement() => Console.WriteLine(--_count);
}

struct Counted(Counter counter) : IDisposable
{
    Counter? _counter = counter;

    public void Destroy() => Reset();

    public void Print() => Console.WriteLine(_counter);

    void Reset()
    {
        var old = _counter;
        _counter = null;
        old?.Decrement();
    }

    public void Dispose() => _counter?.Decrement();
}

sealed class DestroysIt : IDisposable
{
    Counted _counted = new(new Counter()); // expect: DL205 info

    public void Dispose() => _counted.Destroy();
}

sealed class PrintsIt : IDisposable
{
    Counted _counted = new(new Counter()); // expect: DL205

    public void Dispose() => _counted.Print();
}

sealed class Content : IDisposable
{
    public void Read() => Console.Read();

    public void Dispose() => Console.WriteLine("done");

    static Content Extract(int kind, Func<Content> make)
    {
        var content = new Content();
        if (kind == 0) content.Read();
        else content = make(); // expect: DL204 info
        return content;
    }

    static Content ExtractAfterUse(int kind, Func<Content> make)
    {
        var content = new Content();
        content.Read();
        if (kind != 0) content = make(); // expect: DL204
        return content;
    }
}

ref struct TextBuilder
{
    char[]? _rented;
    Span<char> _chars;

    public TextBuilder(Span<char> initial) => _chars = initial;

    public TextBuilder(int size) => _chars = _rented = ArrayPool<char>.Shared.Rent(size);

    public void Grow() => _chars = _rented = ArrayPool<char>.Shared.Rent(_chars.Length * 2);

    public void Dispose()
    {
        char[]? rented = _rented;
        this = default;
        if (rented != null) ArrayPool<char>.Shared.Return(rented);
    }

    static void OnTheStack() => new TextBuilder(stackalloc char[8]).Grow(); // expect: DL202 info

    static void FromThePool() => new TextBuilder(8).Grow(); // expect: DL202
}

static class Connector
{
    static FileStream Watched(string path)
    {
        var file = File.OpenRead(path);
        _ = DrainAsync(file);
        return file;
    }

    static FileStream Checked(string path)
    {
        var file = File.OpenRead(path);
        file.ReadByte();
        return file;
    }

    static async Task DrainAsync(FileStream file)
    {
        await file.CopyToAsync(Stream.Null);
        await file.DisposeAsync();
    }

    static long LengthOfWatched(string path) => Watched(path).Length;

    static long LengthOfChecked(string path) => Checked(path).Length; // expect: DL202
}

class Host(Stream log)
{
    public void Run() => log.WriteByte(1);

    static void Install(string path)
    {
        var log = File.Create(path); // expect: DL201 info
        try
        {
            var host = new Host(log);
            host.Run();
        }
        catch (IOException) { log.Dispose(); }
    }

    static void Write(string path)
    {
        var log = File.Create(path); // expect: DL201
        try { log.WriteByte(1); }
        catch (IOException) { log.Dispose(); }
    }
}

sealed class ByteWriter : IDisposable
{
    byte[] _bytes = ArrayPool<byte>.Shared.Rent(8);

    public byte[] Finish()
    {
        var bytes = _bytes;
        _bytes = [];
        return bytes;
    }

    public void Dispose() => ArrayPool<byte>.Shared.Return(_bytes);

    static byte[] Pack() => new ByteWriter().Finish(); // expect: DL202 info
}
