using System.IO;
using System.Net;
using System.Net.Http;
using System.Net.Sockets;
using System.Threading.Tasks;

static class Networking
{
    static async Task<int> Streamed(HttpClient client, string url)
    {
        var response = await client.GetAsync(url, HttpCompletionOption.ResponseHeadersRead); // expect: DL201
        return (int)response.StatusCode;
    }

    static async Task<Stream> BodyHandedOn(HttpClient client, string url)
    {
        var response = await client.GetAsync(url, HttpCompletionOption.ResponseHeadersRead); // expect: DL201 info
        return await response.Content.ReadAsStreamAsync();
    }

    static async Task<string> BodyDisposed(HttpClient client, string url)
    {
        using var response = await client.PostAsync(url, new StringContent(""));
        using var body = await response.Content.ReadAsStreamAsync();
        return await new StreamReader(body).ReadToEndAsync();
    }

    static async Task<Stream> BodyOfDisposedResponse(HttpClient client, string url)
    {
        using var response = await client.GetAsync(url);
        return await response.Content.ReadAsStreamAsync(); // expect: DL210
    }

    static async Task RequestOwnsContent(HttpClient client, string path)
    {
        using var request = new HttpRequestMessage();
        request.Content = new StreamContent(File.OpenRead(path));
        using var response = await client.SendAsync(request);
    }

    static Task<string> FactoryClient(IHttpClientFactory factory) => factory.CreateClient().GetStringAsync("/");

    static string ResponseClosedThroughItsStream(WebRequest request)
    {
        var response = request.GetResponse();
        using var reader = new StreamReader(response.GetResponseStream());
        return reader.ReadToEnd();
    }

    static long ResponseLeftOpen(WebRequest request)
    {
        var response = request.GetResponse(); // expect: DL201
        return response.ContentLength;
    }

    static int StreamOfClient(string host)
    {
        using var client = new TcpClient(host, 80);
        var stream = client.GetStream();
        return stream.ReadByte();
    }

    static int AcceptedAndDropped(TcpListener listener)
    {
        var client = listener.AcceptTcpClient(); // expect: DL201
        return client.Available;
    }

    static Stream OwnedSocket(Socket listener) => new NetworkStream(listener.Accept(), ownsSocket: true);
}

sealed class ClosesListenersSocket : IDisposable
{
    readonly TcpListener _closed = new(IPAddress.Loopback, 0);
    readonly TcpListener _asked = new(IPAddress.Loopback, 0); // expect: DL205

    public EndPoint Address => _asked.Server.LocalEndPoint;

    public void Dispose() => _closed.Server.Dispose();
}
