class Reader(HttpClient client)
{
    async Task<bool> Exists()
    {
        using var response = await client.GetAsync("a");
        return response.IsSuccessStatusCode;
    }

    async Task<bool> Remove()
    {
        using var response = await client.DeleteAsync("a");
        return response.IsSuccessStatusCode;
    }
}

class Writer(HttpClient client)
{
    async Task<bool> Forgetful()
    {
        var response = await client.PostAsync("a", null); // expect: DL201
        return response.IsSuccessStatusCode;
    }
}
