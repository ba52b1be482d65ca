// The obvious fix would not compile in any of these places.
using System.Runtime.InteropServices;

ref struct Cursor(string path)
{
    private readonly FileStream _file = File.OpenRead(path);

    public int Read() => _file.ReadByte();

    public void Dispose() => _file.Dispose();
}

class Bodies
{
    async Task AcrossAwait()
    {
        var cursor = new Cursor("a"); // expect: DL201
        cursor.Read();
        await Task.Yield();
    }

    IEnumerable<int> AcrossYield()
    {
        yield return new Cursor("a").Read(); // expect: DL202
    }

    ValueTask<int> TargetTyped(bool isEmpty)
    {
        if (isEmpty) return new(0);
        using var file = File.OpenRead("a");
        return file.ReadAsync(new byte[1].AsMemory()); // expect: DL210
    }

    void OutsideUnsafe()
    {
        IntPtr memory;
        unsafe
        {
            memory = (IntPtr)NativeMemory.Alloc(1); // expect: DL216
        }
        Marshal.WriteByte(memory, 0);
    }
}

sealed class ReportsSuccess
{
    private readonly FileStream _file = File.OpenRead("a"); // expect: DL206

    public bool Dispose() => true;
}

interface IHasLog
{
    FileStream Log { get; }
}

sealed class Explicit : IHasLog, IDisposable
{
    FileStream IHasLog.Log { get; } = File.Create("a"); // expect: DL205

    public void Dispose() { }
}

class KeywordBase : IDisposable
{
    public void Dispose() => Dispose(true);

    protected virtual void Dispose(bool @explicit) { }
}

sealed class KeywordOverride : KeywordBase
{
    private readonly FileStream _file = File.OpenRead("a"); // expect: DL205
}

abstract class KeepsValues<T>
{
    private readonly List<T> _values = new();

    protected void Keep(T value) => _values.Add(value);
}

sealed class FillsPrivateList : KeepsValues<FileStream>, IDisposable
{
    public FillsPrivateList() => Keep(File.OpenRead("a")); // expect: DL212

    public void Dispose() { }
}
