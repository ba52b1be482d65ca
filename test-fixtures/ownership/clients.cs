class Clients
{
    private static readonly HttpClient Shared = new();

    string PerCall(Uri address)
    {
        using var client = new HttpClient(); // expect: DL215 info
        return client.GetStringAsync(address).Result;
    }

    string OverSharedHandler(HttpMessageHandler handler, Uri address)
    {
        using var client = new HttpClient(handler, disposeHandler: false);
        return client.GetStringAsync(address).Result;
    }

    static void Main()
    {
        var file = File.OpenRead("a"); // expect: DL201 info
        var log = File.CreateText("b"); // expect: DL201
        log.Write(file.ReadByte());
    }
}

class Retries : DelegatingHandler
{
    protected override async Task<HttpResponseMessage> SendAsync(HttpRequestMessage request, CancellationToken token)
    {
        var response = await base.SendAsync(request, token);
        if (!response.IsSuccessStatusCode) response = await base.SendAsync(request, token); // expect: DL204
        return response;
    }

    async Task<HttpResponseMessage> DisposesAllButLast(HttpRequestMessage request, int attempts)
    {
        HttpResponseMessage response = null;
        for (var attempt = 1; attempt <= attempts; attempt++)
        {
            response = await base.SendAsync(request, default);
            if (response.IsSuccessStatusCode || attempt == attempts) break;
            response.Dispose();
        }
        return response;
    }
}

class KeepsClientOverHandler
{
    private readonly HttpClient _client = new(new HttpClientHandler()); // expect: DL206 info, DL215 info
}

class LosesClientOverHandler
{
    string Shared(HttpMessageHandler handler)
    {
        var client = new HttpClient(handler, disposeHandler: false); // expect: DL201 info
        return client.GetStringAsync("a").Result;
    }

    string Own()
    {
        var client = new HttpClient(new HttpClientHandler()); // expect: DL201, DL215 info
        return client.GetStringAsync("a").Result;
    }
}
