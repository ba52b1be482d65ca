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
