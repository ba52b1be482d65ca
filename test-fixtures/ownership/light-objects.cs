static class Walks
{
    static IEnumerable<int> Bytes(string path)
    {
        using var file = File.OpenRead(path);
        yield return file.ReadByte();
    }

    static IEnumerable<int> ReadAhead(string path)
    {
        int first;
        using (var file = File.OpenRead(path)) first = file.ReadByte();
        yield return first;
    }

    static bool OverAFile(string path) => File.ReadLines(path).GetEnumerator().MoveNext(); // expect: DL202

    static bool OverAnOpenIterator(string path) => Bytes(path).GetEnumerator().MoveNext(); // expect: DL202

    static bool OverAClosedIterator(string path) => ReadAhead(path).GetEnumerator().MoveNext(); // expect: DL202 info

    static bool Disposed(string path)
    {
        using var lines = File.ReadLines(path).GetEnumerator();
        return lines.MoveNext();
    }
}

sealed class Cursor(IEnumerable<string> rows) : IDisposable
{
    readonly IEnumerator<string> _rows = rows.GetEnumerator(); // expect: DL205

    public bool Advance() => _rows.MoveNext();

    public void Dispose() { }
}

sealed class Poller : IDisposable
{
    readonly CancellationTokenSource _left = new(); // expect: DL205
    readonly CancellationTokenSource _cancelled = new(); // expect: DL205 info

    public void Pause() => _left.Cancel();

    public void Dispose() => _cancelled.Cancel();
}

sealed class Latch : IDisposable
{
    int _isOpen = 1;

    public void Dispose() => Volatile.Write(ref _isOpen, 0);

    static void OnlySetsAFlag() => new Latch().ToString(); // expect: DL202 info
}

sealed class Block(IntPtr memory) : IDisposable
{
    IntPtr _memory = memory;

    public static Block Null => new(IntPtr.Zero); // expect: DL213 info

    public static Block Page => new(System.Runtime.InteropServices.Marshal.AllocHGlobal(4096)); // expect: DL213 info

    ~Block() => Dispose();

    public void Dispose()
    {
        System.Runtime.InteropServices.Marshal.FreeHGlobal(Interlocked.Exchange(ref _memory, IntPtr.Zero));
        GC.SuppressFinalize(this);
    }

    static void Empty() => Null.ToString();

    static void Filled() => Page.ToString(); // expect: DL202
}

sealed class Reporter(IServiceProvider services, bool isOwn) : IDisposable
{
    readonly object _sink = isOwn ? File.Create("log") : services.GetService(typeof(Stream)); // expect: DL205 info

    public void Dispose() { }
}

class NativeBuffer : Microsoft.Win32.SafeHandles.SafeHandleZeroOrMinusOneIsInvalid
{
    public NativeBuffer(IntPtr memory, bool ownsHandle) : base(ownsHandle) => SetHandle(memory);

    protected override bool ReleaseHandle()
    {
        System.Runtime.InteropServices.Marshal.FreeHGlobal(handle);
        return true;
    }

    protected override void Dispose(bool disposing)
    {
        Console.WriteLine(disposing);
        base.Dispose(disposing);
    }
}

sealed class Address(IntPtr memory, bool ownsHandle = false) : NativeBuffer(memory, ownsHandle)
{
    static bool Lent(IntPtr memory) => new Address(memory).IsInvalid; // expect: DL202 info

    static bool Owned(IntPtr memory) => new Address(memory, true).IsInvalid; // expect: DL202
}

sealed class Slide : IDisposable
{
    public Stream Picture { get; set; }

    public string Title { get; set; }

    public void Dispose()
    {
        Picture?.Dispose();
        Console.WriteLine("Closed");
    }

    static void Show(Slide slide) => Console.WriteLine(slide.Title);

    static void AroundLoan(Stream picture) => Show(new Slide { Picture = picture }); // expect: DL202 info

    static void AroundText(string title) => Show(new Slide { Title = title }); // expect: DL202
}
