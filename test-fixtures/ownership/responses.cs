class WithoutHabit(HttpClient client, HttpMessageInvoker invoker)
{
    async Task<bool> Buffered()
    {
        var response = await client.GetAsync("a"); // expect: DL201 info
        return response.IsSuccessStatusCode;
    }

    async Task<bool> BufferedInSoManyWords()
    {
        var response = await client.GetAsync("a", HttpCompletionOption.ResponseContentRead); // expect: DL201 info
        return response.IsSuccessStatusCode;
    }

    async Task<bool> Streamed()
    {
        var response = await client.GetAsync("a", HttpCompletionOption.ResponseHeadersRead); // expect: DL201
        return response.IsSuccessStatusCode;
    }

    async Task<bool> AsTheCallerLikes(HttpCompletionOption option)
    {
        var response = await client.GetAsync("a", option); // expect: DL201
        return response.IsSuccessStatusCode;
    }

    async Task<bool> FromHandler(HttpRequestMessage request)
    {
        var response = await invoker.SendAsync(request, default); // expect: DL201
        return response.IsSuccessStatusCode;
    }

    Task<HttpResponseMessage> Buffer() => client.DeleteAsync("a");

    Task<HttpResponseMessage> Stream() => client.GetAsync("a", HttpCompletionOption.ResponseHeadersRead);

    async Task ThroughHelpers()
    {
        await Buffer(); // expect: DL202 info
        await Stream(); // expect: DL202
    }
}
