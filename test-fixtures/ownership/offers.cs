using System.Collections.Concurrent;
using System.Threading.Channels;

class Offers
{
    private readonly ConcurrentDictionary<string, Stream> _files = new();
    private readonly ConcurrentDictionary<Stream, bool> _open = new();
    private Stream _log;

    void Refused(string path)
    {
        var file = File.OpenRead(path); // expect: DL201
        if (!_files.TryAdd(path, file)) return;
    }

    void RefusedAndDisposed(string path)
    {
        var file = File.OpenRead(path);
        var added = _files.TryAdd(path, file);
        if (!added) file.Dispose();
    }

    void KeyIsKnownToBeNew(string path)
    {
        var file = File.OpenRead(path);
        _files.TryAdd(path, file);
    }

    void IsTheKey(string path)
    {
        var file = File.OpenRead(path);
        if (!_open.TryAdd(file, true)) return;
    }

    void Full(ChannelWriter<Stream> queue, string path)
    {
        var file = File.OpenRead(path); // expect: DL201
        if (!queue.TryWrite(file)) Console.WriteLine("full");
    }

    async Task WaitsForRoom(ChannelWriter<Stream> queue, string path)
    {
        var file = File.OpenRead(path);
        while (!queue.TryWrite(file)) await queue.WaitToWriteAsync();
    }

    Stream LosesRace(string path)
    {
        var log = File.OpenRead(path); // expect: DL201
        return Interlocked.CompareExchange(ref _log, log, null) ?? log;
    }

    Stream DisposesLoser(string path)
    {
        var log = File.OpenRead(path);
        var winner = Interlocked.CompareExchange(ref _log, log, null);
        if (winner is null) return log;
        log.Dispose();
        return winner;
    }

    Stream ComparesWithWinner(string path)
    {
        var log = File.OpenRead(path);
        var current = Interlocked.CompareExchange(ref _log, log, null) ?? log;
        if (current != log) log.Dispose();
        return current;
    }

    void Close()
    {
        _log?.Dispose();
        foreach (var file in _files.Values) file.Dispose();
        foreach (var file in _open.Keys) file.Dispose();
    }
}

class SendsWithArguments(System.Net.Sockets.Socket socket, EventHandler<System.Net.Sockets.SocketAsyncEventArgs> done)
{
    void LeftToHandler()
    {
        var arguments = new System.Net.Sockets.SocketAsyncEventArgs();
        arguments.Completed += done;
        if (!socket.SendAsync(arguments)) arguments.Dispose();
    }

    void ConnectionLeftToHandler()
    {
        var arguments = new System.Net.Sockets.SocketAsyncEventArgs();
        arguments.Completed += done;
        if (!socket.ConnectAsync(arguments)) arguments.Dispose();
    }

    void Lost()
    {
        var arguments = new System.Net.Sockets.SocketAsyncEventArgs(); // expect: DL201 info
        socket.SendAsync(arguments);
    }
}

class EagerValues(System.Collections.Concurrent.ConcurrentDictionary<string, Stream> open) // expect: DL206 info
{
    Stream MadeAtEachCall(string path) => open.GetOrAdd(path, File.OpenRead(path)); // expect: DL202

    Stream MadeOnDemand(string path) => open.GetOrAdd(path, key => File.OpenRead(key));

    Stream InMemory(string path) => open.GetOrAdd(path, new MemoryStream());

    Stream LookedUpFirst(string path) =>
        open.TryGetValue(path, out var known) ? known : open.GetOrAdd(path, File.OpenRead(path));

    Stream Compared(string path)
    {
        var made = File.OpenRead(path);
        var kept = open.GetOrAdd(path, made);
        if (kept != made) made.Dispose();
        return kept;
    }
}
