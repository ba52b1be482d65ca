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
