using System.Buffers;
using System.IO.Compression;
using System.Text.Json;
using System.Text.Json.Nodes;

sealed class PooledWriter : IDisposable
{
    private byte[] _buffer = ArrayPool<byte>.Shared.Rent(64);
    private readonly byte[] _header = new byte[4];
    private int _length;

    public ReadOnlyMemory<byte> Written => _buffer.AsMemory(0, _length);

    public ReadOnlyMemory<byte> Header => _header.AsMemory();

    public byte[] Buffer => _buffer;

    public void Add(byte value) => _buffer[_length++] = value;

    public ReadOnlyMemory<byte> Copy() => Written.ToArray();

    public void Dispose() => ArrayPool<byte>.Shared.Return(_buffer);

    public static implicit operator ReadOnlySequence<byte>(PooledWriter writer) => new(writer._buffer, 0, writer._length);
}

class Views
{
    ReadOnlyMemory<byte> ReturnsWhatWentBack()
    {
        using var writer = new PooledWriter();
        writer.Add(1);
        return writer.Written; // expect: DL210
    }

    ReadOnlySequence<byte> ConvertsWhatWentBack()
    {
        using var writer = new PooledWriter();
        return writer; // expect: DL210
    }

    byte[] ReturnsPooledArray()
    {
        using var writer = new PooledWriter();
        return writer.Buffer; // expect: DL210
    }

    byte[] ReturnsCopy()
    {
        using var writer = new PooledWriter();
        return writer.Written.ToArray();
    }

    ReadOnlyMemory<byte> ReturnsItsOwnCopy()
    {
        using var writer = new PooledWriter();
        return writer.Copy();
    }

    ReadOnlyMemory<byte> ReturnsWhatStays()
    {
        using var writer = new PooledWriter();
        return writer.Header;
    }

    ReadOnlySequence<byte> LeavesItForTheView()
    {
        var writer = new PooledWriter(); // expect: DL201 info
        writer.Add(1);
        return writer;
    }

    ReadOnlyMemory<byte> LeavesItForNothing()
    {
        var writer = new PooledWriter(); // expect: DL201
        return writer.Copy();
    }

    int OnlyLooks()
    {
        var writer = new PooledWriter(); // expect: DL201
        return writer.Written.Length;
    }
}

class Documents
{
    List<JsonElement> ListsViews(string json)
    {
        using var document = JsonDocument.Parse(json);
        return document.RootElement.EnumerateArray().ToList(); // expect: DL210
    }

    List<JsonElement> ListsClones(string json)
    {
        using var document = JsonDocument.Parse(json);
        return document.RootElement.EnumerateArray().Select(item => item.Clone()).ToList();
    }

    Dictionary<string, JsonElement> LeavesItForTheViews(string json)
    {
        var document = JsonDocument.Parse(json); // expect: DL201 info
        return document.RootElement.EnumerateObject().ToDictionary(each => each.Name, each => each.Value);
    }

    List<string> ListsTexts(string json)
    {
        var document = JsonDocument.Parse(json); // expect: DL201
        return document.RootElement.EnumerateArray().Select(item => item.GetString()).ToList();
    }

    ZipArchiveEntry LeavesItForAnEntry(string path)
    {
        var archive = ZipFile.OpenRead(path); // expect: DL201 info
        return archive.Entries[0];
    }

    List<string> ListsNames(string path)
    {
        var archive = ZipFile.OpenRead(path); // expect: DL201
        return archive.Entries.Select(entry => entry.Name).ToList();
    }

    JsonNode MakesNode(string json)
    {
        using var document = JsonDocument.Parse(json);
        return JsonObject.Create(document.RootElement); // expect: DL210
    }
}
