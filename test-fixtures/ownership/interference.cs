// Other code gets at a member in the middle of a method, although no call there is given the member's owner.
using System.Collections.ObjectModel;

static class StaticStays
{
    private static FileStream? s_released;
    private static FileStream? s_forgotten;
    private static readonly List<FileStream> s_batch = new();
    private static readonly List<FileStream> s_lostBatch = new();

    public static void Released()
    {
        s_released = File.OpenRead("a");
        Finish();
        s_released = null;
    }

    public static void Forgotten()
    {
        s_forgotten = File.OpenRead("a");
        Finish();
        s_forgotten = null; // expect: DL204
    }

    public static void BatchReleased()
    {
        s_batch.Add(File.OpenRead("a"));
        Finish();
        s_batch.Clear();
    }

    public static void BatchForgotten()
    {
        s_lostBatch.Add(File.OpenRead("a")); // expect: DL202
        Finish();
        s_lostBatch.Clear();
    }

    private static void Finish() => CloseAll();

    private static void CloseAll()
    {
        s_released?.Dispose();
        foreach (var file in s_batch) file.Dispose();
    }
}

sealed class Uploads
{
    private readonly Dictionary<int, FileStream> _running = new();

    public void Complete(int id)
    {
        if (_running.TryGetValue(id, out var file)) file.Dispose();
    }

    public async Task WaitFor(int id, Task completion)
    {
        _running.Add(id, File.OpenRead("a"));
        await completion;
        _running.Remove(id);
    }

    public static async Task StoreOnlyIfFound(Uploads uploads, int id, Task completion)
    {
        var file = File.OpenRead("a"); // expect: DL201
        if (id > 0) uploads._running.Add(id, file);
        await completion;
    }

    public void GiveUpAtOnce(int id)
    {
        _running.Add(id, File.OpenRead("a")); // expect: DL202
        _running.Remove(id);
    }
}

sealed class ClosingCollection : Collection<Stream>
{
    protected override void ClearItems()
    {
        foreach (var stream in this) stream.Dispose();
        base.ClearItems();
    }
}

static class WatchedCollections
{
    private static readonly ClosingCollection s_hooked = new();
    private static readonly ObservableCollection<Stream> s_watched = new();
    private static readonly ObservableCollection<Stream> s_unwatched = new();

    static WatchedCollections()
    {
        s_watched.CollectionChanged += (_, change) =>
        {
            foreach (Stream stream in change.OldItems ?? Array.Empty<Stream>()) stream.Dispose();
        };
    }

    public static void Hooked()
    {
        s_hooked.Add(File.OpenRead("a"));
        s_hooked.Clear();
    }

    public static void Watched()
    {
        s_watched.Add(File.OpenRead("a"));
        s_watched.RemoveAt(0);
    }

    public static void Unwatched()
    {
        s_unwatched.Add(File.OpenRead("a")); // expect: DL202
        s_unwatched.RemoveAt(0);
    }
}

sealed class Journal : IDisposable
{
    private FileStream _file = File.Create("a");
    private readonly Supervisor _supervisor;
    private readonly Action _close;

    public Journal()
    {
        _supervisor = new Supervisor(this);
        _close = () => _file.Dispose();
    }

    internal void Shut() => _file.Dispose();

    public void RollThroughSupervisor()
    {
        _supervisor.ShutJournal();
        _file = File.Create("b");
    }

    public void RollThroughDelegate()
    {
        _close();
        _file = File.Create("b");
    }

    public void RollWithoutRelease()
    {
        _supervisor.Report();
        _file = File.Create("b"); // expect: DL204
    }

    public void RollInSteps()
    {
        Shut();
        Prepare();
    }

    private void Prepare() => Open();

    private void Open() => _file = File.Create("b");

    public void Dispose() => _file.Dispose();
}

sealed class Supervisor(Journal journal)
{
    public void ShutJournal() => journal.Shut();

    public void Report() => Console.WriteLine(journal);
}

sealed class Feed : IDisposable
{
    private FileStream _source = File.OpenRead("a");

    private event Action Ended;

    public Feed() => Ended += () => _source = File.OpenRead("b");

    public int ReadNextSource()
    {
        _source.Dispose();
        Ended();
        return _source.ReadByte();
    }

    public int ReadClosedSource()
    {
        _source.Dispose();
        Console.WriteLine();
        return _source.ReadByte(); // expect: DL209
    }

    public void Dispose() => _source.Dispose();
}

static class Ambient
{
    private static Stream? s_current;

    public static Stream? Current => s_current;

    public static void Resets()
    {
        using var file = File.OpenRead("a");
        s_current = file;
        Reset();
    }

    public static void LeavesBehind()
    {
        using var file = File.OpenRead("a");
        s_current = file; // expect: DL210
        Console.WriteLine();
    }

    private static void Reset() => s_current = null;
}

sealed class Pair : IDisposable
{
    private readonly FileStream _given = File.OpenRead("a");
    private readonly FileStream _left = File.OpenRead("b"); // expect: DL205

    public void Deconstruct(out FileStream file, out long length) => (file, length) = (_given, _left.Length);

    public void Dispose()
    {
        var (file, _) = this;
        file.Dispose();
    }
}

static class References
{
    public static void DisposesSlot()
    {
        var files = new Stream[1];
        ref var slot = ref files[0];
        files[0] = File.OpenRead("a");
        slot.Dispose();
    }

    public static void LeavesSlot()
    {
        var files = new Stream[1]; // expect: DL212
        files[0] = File.OpenRead("a");
    }
}

sealed class Importer
{
    private Stream? _handled;
    private Stream? _read;

    private event Action Finished;

    public Importer() => Finished += () => _handled?.Dispose();

    private void OnFinished() => Finished();

    private void Import(Stream source)
    {
        _handled = source;
        OnFinished();
        _handled = null;
    }

    private void Preview(Stream source)
    {
        _read = source;
        OnFinished();
        _read = null;
    }

    public void ImportFile() => Import(File.OpenRead("a"));

    public void PreviewFile() => Preview(File.OpenRead("a")); // expect: DL202
}

sealed class Recorder : IDisposable
{
    private readonly System.Diagnostics.Process _encoder = new();
    private readonly System.Diagnostics.Process _player = new();
    private FileStream _output = File.Create("a");

    public Recorder() => _encoder.Exited += (_, _) => _output.Dispose();

    public void RestartEncoder()
    {
        _encoder.Kill();
        _output = File.Create("b");
    }

    public void RestartPlayer()
    {
        _player.Kill();
        _output = File.Create("b"); // expect: DL204
    }

    public void Dispose()
    {
        _encoder.Dispose();
        _player.Dispose();
        _output.Dispose();
    }
}

sealed class DrivenByUnknownCode : IDisposable
{
    private FileStream _handled = File.OpenRead("a");
    private FileStream _unhandled = File.OpenRead("a");
    private FileStream? _kept;

    public void Watch(dynamic connection) => connection.OnClosed(new Action(() => _handled.Dispose()));

    public void Reconnect(dynamic connection)
    {
        connection.Close();
        _handled = File.OpenRead("b");
        _unhandled = File.OpenRead("b"); // expect: DL204
    }

    public void KeepOrRelease(dynamic options)
    {
        var file = File.OpenRead("a");
        if (options.Keeps) Keep(file);
        if (!options.Keeps) file.Dispose();
    }

    private void Keep(FileStream file)
    {
        _kept?.Dispose();
        _kept = file;
    }

    public void Dispose()
    {
        _handled.Dispose();
        _unhandled.Dispose();
        _kept?.Dispose();
    }
}
