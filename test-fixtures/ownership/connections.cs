using System.Data.Common;
using System.Diagnostics;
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

    [Fact]
    void ReadsFromFile() => XmlReader.Create("headers.xml").Read(); // expect: DL202
}
