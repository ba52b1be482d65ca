using System;
using System.Buffers;
using System.Collections.Generic;
using System.ComponentModel;
using System.Diagnostics;
using System.IO;
using System.Runtime.InteropServices;
using System.Threading;

public sealed class Empty
{
    ~Empty() { } // expect: DL402 info
}

public sealed class ClearsFields
{
    private List<int> _items = [];

    ~ClearsFields() // expect: DL402 info
    {
        _items.Clear();
        _items = null;
    }
}

public class Block
{
    private readonly IntPtr _memory = Marshal.AllocHGlobal(8);
    private static int s_live;

    ~Block() => Release();

    protected virtual void Release()
    {
        Marshal.FreeHGlobal(_memory);
        s_live--;
    }
}

public sealed class RepeatsBase : Block
{
    ~RepeatsBase() => Release(); // expect: DL402 info
}

public sealed class RepeatsComponent : Component
{
    ~RepeatsComponent() => Dispose(false); // expect: DL402 info
}

public abstract class Manager : MemoryManager<byte>
{
    ~Manager() => Dispose(false); // expect: DL402 info
}

public sealed class Asserts
{
    ~Asserts() => Debug.Fail("Leaked.");
}

public sealed class DebugOnly
{
    ~DebugOnly()
    {
#if TRACK_LEAKS
        Console.WriteLine("Leaked.");
#endif
    }
}

public sealed class Scratch(string path)
{
    ~Scratch() => File.Delete(path);
}

public sealed class Saves(string text)
{
    ~Saves() => Save(); // expect: DL405 info

    private void Save() => File.WriteAllText("state", text);
}

public sealed class SavesOnDisposeToo(string text) : IDisposable
{
    ~SavesOnDisposeToo() => Save();

    public void Dispose()
    {
        Save();
        GC.SuppressFinalize(this);
    }

    private void Save() => File.WriteAllText("state", text);
}

public sealed class Counts
{
    public static int Live;

    ~Counts() => Interlocked.Decrement(ref Live); // expect: DL405 info
}

public sealed class Notifies
{
    public event Action Gone;

    ~Notifies() => Gone?.Invoke(); // expect: DL405 info
}

public sealed class Leaves(string name)
{
    private static readonly HashSet<string> Online = [];

    ~Leaves() => Online.Remove(name); // expect: DL405 info
}

public sealed class Song
{
    public bool IsPlaying { get; private set; } = true;

    public void Stop() => IsPlaying = false;
}

public sealed class Player(Song song)
{
    ~Player() => song.Stop(); // expect: DL405 info
}

public sealed class CountsLeaks : IDisposable
{
    public static int Leaks;

    ~CountsLeaks() => Leaks++;

    public void Dispose() => GC.SuppressFinalize(this);
}

public sealed class Pooled
{
    private static readonly Stack<Pooled> Spare = new();
    private static Pooled s_last;

    ~Pooled()
    {
        Spare.Push(this); // expect: DL404 info
        s_last = this; // expect: DL404 info
        GC.ReRegisterForFinalize(this); // expect: DL404 info
        _ = new Pooled(); // expect: DL404 info
        Debug.WriteLine(this);
    }
}
