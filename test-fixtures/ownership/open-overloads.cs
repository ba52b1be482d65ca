// `Absent` stands for a type of a package that was not restored.
class OpenOverloads
{
    async Task LosesResponse(HttpClient client, Absent page)
    {
        var response = await client.GetAsync(page.Address); // expect: DL201
        Console.WriteLine(response.StatusCode);
    }

    async Task DisposesResponse(HttpClient client, Absent page)
    {
        using var response = await client.GetAsync(page.Address);
        Console.WriteLine(response.StatusCode);
    }

    void LosesTimer(Absent settings)
    {
        var source = new CancellationTokenSource(); // expect: DL201
        source.CancelAfter(settings.Timeout);
    }

    // The second argument may or may not leave the body unread.
    async Task DependsOnOverload(HttpClient client, Absent page)
    {
        var response = await client.GetAsync("a", page.Token);
        Console.WriteLine(response.StatusCode);
    }

    // A reader over a stream, unlike one over a path, has nothing of its own.
    void MayBeGivenStream(Absent page)
    {
        var reader = System.Xml.XmlReader.Create(page.Source);
        reader.Read();
    }
}

class ReadsUnknownStream
{
    int Borrowed(Absent resource)
    {
        var reader = new BinaryReader(resource.Stream);
        return reader.ReadInt32();
    }
}

class GivesToUnknownCollection
{
    void Fill()
    {
        AbsentList owning = [File.OpenRead("a")];
        List<Stream> plain = [File.OpenRead("b")]; // expect: DL212
    }
}

sealed partial class HasGeneratedProperty : IDisposable
{
    [ObservableProperty] private Stream _file = System.IO.File.OpenRead("a");
    private readonly Stream _log = System.IO.File.Create("b"); // expect: DL205

    public void Dispose() => File.Dispose();
}

class GivesViewToUnknownCode
{
    AbsentReader MayKeep()
    {
        var file = File.OpenRead("a"); // expect: DL201 info
        return new AbsentReader(new StreamReader(file, leaveOpen: true));
    }

    void OnlyReads()
    {
        var file = File.OpenRead("a"); // expect: DL201
        Absent.Print(new StreamReader(file, leaveOpen: true));
    }
}

interface ICoordinator : IAbsentService { }

static class StartsCoordinator
{
    static Stream Start(this IComparable source) => File.OpenRead("a");

    static void MayBeItsOwnMethod(ICoordinator coordinator) => coordinator.Start();

    static void IsTheExtension(string name) => name.Start(); // expect: DL202 info
}
