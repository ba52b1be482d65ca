using System;
using System.Threading.Tasks;

public static class Locals
{
    public static void Dead()
    {
        var items = new int[8];
        Console.WriteLine(items.Length);
        items = null; // expect: DL503 hint
    }

    public static void ReadLater(bool drop)
    {
        var items = new int[8];
        try { if (drop) items = null; }
        finally { Console.WriteLine(items); }
    }

    public static Action Captured()
    {
        var items = new int[8];
        Action print = () => Console.WriteLine(items);
        items = null;
        return print;
    }

    public static void ByReference()
    {
        var items = new int[8];
        Array.Resize(ref items, 16);
        items = null;
    }

    public static async Task AcrossAwait()
    {
        var items = new int[8];
        await Task.Yield();
        Console.WriteLine(items.Length);
        items = null;
        await Task.Yield();
    }

    public static void Collects() => GC.Collect(); // expect: DL504 hint
}
