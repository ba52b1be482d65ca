using System.Data.Common;
using System.Diagnostics;
using System.Net.Sockets;
using System.Security.Cryptography.X509Certificates;
using System.Xml;

abstract class PooledConnection : DbConnection
{
    private readonly Session _session = new();

    public virtual Task CloseAsync(CancellationToken token) => _session.EndAsync(token);

    protected override void Dispose(bool disposing) => Close();

    sealed class Session
    {
        public Task EndAsync(CancellationToken token) => Task.Delay(1, token);
    }

    static async Task Closes(DbProviderFactory provider)
    {
        var connection = (PooledConnection)provider.CreateConnection();
        await connection.CloseAsync(CancellationToken.None);
    }

    static async Task OnlyOpens(DbProviderFactory provider)
    {
        var connection = (PooledConnection)provider.CreateConnection(); // expect: DL201
        await connection.OpenAsync();
    }
}

class Queries
{
    bool HasRows(DbCommand command) => command.ExecuteReader().Read(); // expect: DL202
}

class QueryTests
{
    [Fact]
    void Commits(DbConnection connection) => connection.BeginTransaction().Commit(); // expect: DL202 info
}

static class Launcher
{
    static readonly List<Process> Watched = [];

    static void Watch(Process process)
    {
        try
        {
            Watched.Add(process);
        }
        catch (InvalidOperationException)
        {
        }
    }

    static void StartsWatched()
    {
        var process = new Process();
        Watch(process);
        process.Start();
        process.WaitForExit();
    }

    static void StartsAgain()
    {
        var process = new Process(); // expect: DL201
        process.Close();
        process.Start();
        process.WaitForExit();
    }
}

class Issuers
{
    private X509ChainElementCollection _elements;

    void Keeps(X509Certificate2 certificate)
    {
        var chain = new X509Chain(); // expect: DL201 info
        chain.Build(certificate);
        _elements = chain.ChainElements;
    }

    int Counts(X509Certificate2 certificate)
    {
        var chain = new X509Chain(); // expect: DL201
        chain.Build(certificate);
        return chain.ChainElements.Count;
    }
}

interface IHeaders
{
    XmlReader CreateReader();
}

class HeaderTests
{
    [Fact]
    void ReadsFromMemory(IHeaders headers) => headers.CreateReader().Read(); // expect: DL202 info

    [Fact, ExpectedException(typeof(FileNotFoundException))]
    void FailsToOpen()
    {
        var reader = XmlReader.Create("missing.xml");
    }

    [Fact]
    void ReadsFromFile() => XmlReader.Create("headers.xml").Read(); // expect: DL202
}

static class Pairs
{
    static (TcpClient, Stream) Connect()
    {
        var client = new TcpClient("host", 80);
        return (client, client.GetStream());
    }

    static (TcpClient, Stream) ConnectAndLog() => (new TcpClient("host", 80), File.Create("log"));

    static void ClosesTheClient()
    {
        var (client, stream) = Connect();
        using (client) stream.WriteByte(1);
    }

    static void ForgetsTheLog()
    {
        var (client, log) = ConnectAndLog(); // expect: DL201
        using (client) log.WriteByte(1);
    }
}

sealed class Write(Action commit, Action cancel) : IDisposable
{
    private bool _isOver;

    public void Add() { }

    public void Commit()
    {
        commit();
        Finish();
    }

    public void Dispose()
    {
        if (_isOver) return;
        cancel();
        Finish();
    }

    private void Finish()
    {
        Console.WriteLine("over");
        _isOver = true;
    }

    static Write Begin() => new(Console.Beep, Console.Clear);

    static void Commits()
    {
        var write = Begin(); // expect: DL201 info
        write.Commit();
    }

    static void LeavesOpen()
    {
        var write = Begin(); // expect: DL201
        write.Add();
    }

    static void JoinsForGood() => _ = Begin(); // expect: DL202 info
}

class Report : IDisposable
{
    private readonly Stream _output; // expect: DL208 info

    public Report(string path) => _output = File.Create(path);

    public Report(Stream output) => _output = output;

    public void Print() => _output.WriteByte(1);

    public void Dispose() => _output.Dispose();
}

sealed class Summary : Report
{
    public Summary(string path) : base(path) { }

    public Summary(Stream output) : base(output) { }

    static void ToFile(string path) => new Summary(path).Print(); // expect: DL202

    static void ToStream(Stream output) => new Summary(output).Print(); // expect: DL202 info
}

static class Assertions
{
    static void OnImpossiblePath(string path)
    {
        var file = File.OpenRead(path);
        if (!file.CanSeek) { Debug.Assert(false); return; }
        file.Dispose();
    }

    static void OnPossiblePath(string path, bool isKnown)
    {
        var file = File.OpenRead(path); // expect: DL201
        if (!file.CanSeek) { Debug.Assert(isKnown); return; }
        file.Dispose();
    }
}
