// fix: DL201 DL202 DL203 DL214
#nullable enable
namespace Fixes.UsingDeclarations;

public sealed class Channel : IAsyncDisposable
{
    private readonly FileStream _file = File.Create("channel");

    public void Send(byte value) => _file.WriteByte(value);

    public ValueTask DisposeAsync() => _file.DisposeAsync();
}

public static class Modern
{
    public static string? Plain(string path)
    {
        var reader = new StreamReader(path); // UTF-8 unless there is a mark.
        return reader.ReadLine();
    }

    public static int ClosedLast(string path)
    {
        FileStream file = new(path, FileMode.Open);
        var first = file.ReadByte();
        file.Close();
        return first;
    }

    public static string Arrow(string path) => File.OpenText(path).ReadToEnd();

    public static async Task Flushed(string path)
    {
        var writer = new StreamWriter(path);
        await writer.WriteAsync("text");
    }

    public static async Task OnlyAsynchronous()
    {
        var channel = new Channel();
        channel.Send(1);
        await Task.Delay(1);
    }

    public static void CannotAwait()
    {
        var channel = new Channel();
        channel.Send(1);
    }

    public static async Task Blocking(string path)
    {
        using var file = File.Create(path);
        await file.WriteAsync(new byte[1]);
    }

    public static async Task BlockingCall(FileStream? file)
    {
        await Task.Delay(1);
        file?.Dispose();
    }

    public static void InSwitch(int kind, string path)
    {
        switch (kind)
        {
            case 0:
                var file = File.Create(path);
                file.WriteByte(0);
                break;
        }
    }

    public static void WithLabel(string path)
    {
        if (path == "") goto done;
        var file = File.Create(path);
        file.WriteByte(0);
    done:
        Console.WriteLine("done");
    }

    public static void AssignedInBranch(string path)
    {
        FileStream file;
        if (File.Exists(path)) file = File.OpenWrite(path);
        else file = File.Create(path);
        file.WriteByte(0);
    }
}
