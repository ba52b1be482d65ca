// fix: DL205 DL206
#nullable enable
namespace Fixes.AsyncMembers;

public sealed class Channel : IAsyncDisposable
{
    private readonly FileStream _file = File.Create("channel");
    private readonly FileStream _index = File.Create("index");

    public async ValueTask DisposeAsync()
    {
        await _file.DisposeAsync();
    }
}

public sealed class SealedOwner
{
    private readonly Channel _channel = new();
}

public class UnsealedOwner
{
    private Channel? _channel;

    public void Open() => _channel ??= new Channel();
}

public sealed class Both : IDisposable, IAsyncDisposable
{
    private readonly FileStream _file = File.Create("file");
    private readonly FileStream _index = File.Create("index");

    public void Dispose()
    {
        _file.Dispose();
    }

    public async ValueTask DisposeAsync()
    {
        await _file.DisposeAsync();
    }
}

public sealed class Primary(string path)
{
    private readonly FileStream _file = File.Create(path);
}
