// Code that runs although the body does not spell out a call of it, or that a source generator has yet to write.
using System.Collections;
using System.Runtime.CompilerServices;

sealed class ClosingLines : IEnumerable<int>, IDisposable
{
    private readonly FileStream _file = File.OpenRead("a");

    public IEnumerator<int> GetEnumerator()
    {
        using (this) yield return _file.ReadByte();
    }

    IEnumerator IEnumerable.GetEnumerator() => GetEnumerator();

    public void Dispose() => _file.Dispose();
}

sealed class LinesWithCursor : IDisposable
{
    private readonly FileStream _file = File.OpenRead("a");

    public Cursor GetEnumerator() => new(this);

    public void Dispose() => _file.Dispose();

    public sealed class Cursor(LinesWithCursor lines) : IDisposable
    {
        public int Current => 0;

        public bool MoveNext() => false;

        public void Dispose() => lines.Dispose();
    }
}

sealed class PlainLines : IDisposable
{
    private readonly FileStream _file = File.OpenRead("a");

    public IEnumerator<int> GetEnumerator()
    {
        yield return _file.ReadByte();
    }

    public void Deconstruct(out FileStream file, out long length) => (file, length) = (_file, _file.Length);

    public void Dispose() => _file.Dispose();
}

sealed class Operation : INotifyCompletion, IDisposable
{
    private readonly FileStream _file = File.OpenRead("a");

    public bool IsCompleted => true;

    public Operation GetAwaiter() => this;

    public void OnCompleted(Action continuation) => continuation();

    public void GetResult() => Dispose();

    public void Dispose() => _file.Dispose();
}

static class ImplicitCalls
{
    public static List<int> WalksClosingSequence() => new ClosingLines().ToList();

    public static void WalksWithCursor()
    {
        foreach (var line in new LinesWithCursor()) Console.WriteLine(line);
    }

    public static void WalksPlainSequence()
    {
        foreach (var line in new PlainLines()) Console.WriteLine(line); // expect: DL202
    }

    public static async Task Awaits() => await new Operation();

    public static bool NeverAwaits() => new Operation().IsCompleted; // expect: DL202

    public static void ReleasesPart()
    {
        var (file, _) = new PlainLines(); // expect: DL202 info
        file.Dispose();
    }

    public static long LeavesPart()
    {
        var (_, length) = new PlainLines(); // expect: DL202
        return length;
    }
}

sealed partial class HasGeneratedHook : IDisposable
{
    private readonly FileStream _file = File.OpenRead("a");

    partial void ReleaseMembers();

    public void Dispose() => ReleaseMembers();
}

sealed partial class HasNoHook : IDisposable
{
    private readonly FileStream _file = File.OpenRead("a"); // expect: DL205

    public void Dispose() { }
}
