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
        await _index.DisposeAsync();
    }
}

public sealed class SealedOwner : IAsyncDisposable
{
    private readonly Channel _channel = new();

    public async ValueTask DisposeAsync()
    {
        await _channel.DisposeAsync();
    }
}

public class UnsealedOwner : IAsyncDisposable
{
    private Channel? _channel;

    public void Open() => _channel ??= new Channel();

    public async ValueTask DisposeAsync()
    {
        await DisposeAsyncCore();
        GC.SuppressFinalize(this);
    }

    protected virtual async ValueTask DisposeAsyncCore()
    {
        if (_channel != null)
        {
            await _channel.DisposeAsync();
        }
    }
}

public sealed class Both : IDisposable, IAsyncDisposable
{
    private readonly FileStream _file = File.Create("file");
    private readonly FileStream _index = File.Create("index");

    public void Dispose()
    {
        _file.Dispose();
        _index.Dispose();
    }

    public async ValueTask DisposeAsync()
    {
        await _file.DisposeAsync();
        await _index.DisposeAsync();
    }
}

public sealed class Primary(string path) : IDisposable
{
    private readonly FileStream _file = File.Create(path);

    public void Dispose()
    {
        _file.Dispose();
    }
}
