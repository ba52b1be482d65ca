using System.Net;
using System.Net.Sockets;

class Retries
{
    async Task<HttpResponseMessage> Overwriting(HttpClient client)
    {
        HttpResponseMessage response = null;
        var isDone = false;
        while (!isDone)
        {
            response = await client.GetAsync("a"); // expect: DL204
            isDone = response.IsSuccessStatusCode;
        }
        return response;
    }

    async Task<HttpResponseMessage> Closing(HttpClient client)
    {
        HttpResponseMessage response = null;
        var isDone = false;
        while (!isDone)
        {
            response?.Dispose();
            response = await client.GetAsync("a");
            isDone = response.IsSuccessStatusCode;
        }
        return response;
    }

    Journal LostByEachFailure()
    {
        for (var attempt = 0; attempt < 3; attempt++)
        {
            var journal = new Journal(); // expect: DL203 info
            try
            {
                journal.Verify();
                return journal;
            }
            catch (IOException)
            {
            }
        }
        throw new TimeoutException();
    }

    Journal ClosedByEachFailure()
    {
        for (var attempt = 0; attempt < 3; attempt++)
        {
            var journal = new Journal();
            try
            {
                journal.Verify();
                return journal;
            }
            catch (IOException)
            {
                journal.Dispose();
            }
        }
        throw new TimeoutException();
    }

    Socket ConnectedByHelper(EndPoint server)
    {
        var socket = new Socket(SocketType.Stream, ProtocolType.Tcp); // expect: DL203 info
        Connect(socket, server);
        return socket;
    }

    Socket TunedByHelper()
    {
        var socket = new Socket(SocketType.Stream, ProtocolType.Tcp);
        Tune(socket);
        return socket;
    }

    static void Connect(Socket socket, EndPoint server) => socket.Connect(server);

    static void Tune(Socket socket) => socket.NoDelay = true;
}

sealed class Journal : IDisposable
{
    private readonly FileStream _file = File.OpenRead("a");

    public void Verify() => _file.ReadByte();

    public void Dispose() => _file.Dispose();
}

class TimeOuts
{
    static async Task<T> Within<T>(Func<Task<T>> start)
    {
        var work = start();
        if (await Task.WhenAny(work, Task.Delay(1000)).ConfigureAwait(false) != work) throw new TimeoutException();
        return await work;
    }

    async Task<HttpStatusCode> ThroughHelper(HttpClient client)
    {
        var response = await Within(() => client.GetAsync("a", HttpCompletionOption.ResponseHeadersRead)); // expect: DL201
        return response.StatusCode;
    }

    async Task<HttpStatusCode> ThroughHelperInUsing(HttpClient client)
    {
        using var response = await Within(() => client.GetAsync("a"));
        return response.StatusCode;
    }

    async Task<HttpStatusCode> Abandoned(HttpClient client)
    {
        var request = client.GetAsync("a"); // expect: DL201 info
        if (await Task.WhenAny(request, Task.Delay(1000)) != request) return HttpStatusCode.RequestTimeout;
        using var response = await request;
        return response.StatusCode;
    }

    async Task<HttpStatusCode> TakenFromTheWinner(HttpClient client)
    {
        using var response = await await Task.WhenAny(client.GetAsync("a"), client.GetAsync("b"));
        return response.StatusCode;
    }
}
