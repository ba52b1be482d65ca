// The objects of generated methods. They log each use, so that a run before a fix can be compared with one after it.
using System;
using System.Collections.Generic;
using System.IO;
using System.Threading;
using System.Threading.Tasks;

sealed class Probe : IDisposable
{
    public static readonly List<string> Log = [];
    public static Probe Kept;
    static int s_steps, s_failingStep, s_choices;

    readonly ManualResetEvent _handle = new(false);
    readonly int _id;

    public Probe(int id)
    {
        Step($"new {id}");
        _id = id;
    }

    public bool IsGone { get; private set; }

    public int Value
    {
        set => Read();
    }

    // Runs differ in their choices, and in the step that throws.
    public static void Reset(int run)
    {
        Log.Clear();
        (Kept, s_steps, s_choices, s_failingStep) = (null, 0, run * 7919 + 1, run - 8);
    }

    public static void Step(object entry)
    {
        Log.Add($"{entry}");
        if (++s_steps == s_failingStep) throw new IOException();
    }

    public static bool Choose() => ((s_choices = s_choices * 1103515245 + 12345) >> 16 & 1) == 1;

    public static Probe Maybe(int id) => Choose() ? new Probe(id) : null;

    public static bool TryOpen(int id, out Probe probe)
    {
        probe = Maybe(id);
        return probe != null;
    }

    public static int Use(Probe probe) => probe.Read();

    public int Read()
    {
        Step(IsGone ? "gone" : $"read {_id}");
        return _id;
    }

    public async Task<int> ReadAsync()
    {
        await Task.CompletedTask;
        return Read();
    }

    public Part Split() => new(this);

    public IEnumerable<int> Rows()
    {
        yield return Read();
    }

    public void Dispose()
    {
        IsGone = true;
        _handle.Dispose();
    }
}

sealed class Part(Probe whole)
{
    public int Read() => whole.Read();
}

sealed class Wrapper(Probe inner) : IDisposable
{
    public int Read() => inner.Read();

    public void Dispose() => inner.Dispose();
}
