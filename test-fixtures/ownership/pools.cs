using System.Collections.Concurrent;

sealed class Pool
{
    private readonly ConcurrentBag<FileStream> _spare = [];

    public FileStream Rent() => _spare.TryTake(out var file) ? file : File.OpenRead("a");

    public FileStream RentByAssignment()
    {
        if (!_spare.TryTake(out var file)) file = File.OpenRead("a");
        return file;
    }

    public FileStream? Take() => _spare.TryTake(out var file) ? file : null;

    public void Return(FileStream file) => _spare.Add(file);
}

class PoolUsers
{
    void Returned(Pool pool)
    {
        var file = pool.Rent();
        file.ReadByte();
        pool.Return(file);
    }

    void LostOnOnePath(Pool pool)
    {
        var file = pool.Rent(); // expect: DL201
        if (file.Length == 0) return;
        pool.Return(file);
    }

    int Lost(Pool pool) => pool.RentByAssignment().ReadByte(); // expect: DL202

    long? MayBeAnothers(Pool pool) => pool.Take()?.Length;
}

sealed class Slot
{
    private FileStream? _file;

    public void Put(FileStream file) => _file = file;

    FileStream? Peek() => _file;

    FileStream? Detach()
    {
        var file = _file;
        _file = null;
        return file;
    }

    static FileStream? PeekAt(Slot slot) => slot.Peek();

    static FileStream? DetachFrom(Slot slot) => slot.Detach();

    static void Close(Slot slot)
    {
        PeekAt(slot)?.Dispose(); // expect: DL207 info
        DetachFrom(slot)?.Dispose();
    }
}

class Queues
{
    private readonly Queue<FileStream> _files = new();

    FileStream NextInTurn()
    {
        if (!_files.TryDequeue(out var file)) return File.OpenRead("a");
        _files.Enqueue(file);
        return file;
    }

    int MayStillBeQueued() => NextInTurn().ReadByte();

    FileStream? AddAndTake()
    {
        _files.Enqueue(File.OpenRead("a"));
        return _files.TryDequeue(out var file) ? file : null;
    }
}
