using Microsoft.Extensions.Options;

class Registrations
{
    async Task<bool> ForOneWait(Task work, CancellationToken token)
    {
        var cancelled = new TaskCompletionSource();
        token.Register(() => cancelled.TrySetResult()); // expect: DL202
        return await Task.WhenAny(work, cancelled.Task) == work;
    }

    async Task<bool> EndsWithWait(Task work, CancellationToken token)
    {
        var cancelled = new TaskCompletionSource();
        using var registration = token.Register(() => cancelled.TrySetResult());
        return await Task.WhenAny(work, cancelled.Task) == work;
    }

    async Task ForCallersWait(Task work, Action abort, CancellationToken token)
    {
        var registration = token.Register(abort); // expect: DL201
        await work;
    }

    async Task<int> ForOneQuery(Task<int> query, CancellationToken token)
    {
        token.Register(Abort); // expect: DL202
        return await query;
    }

    void Abort() { }

    async Task ForWholeLoop(Action abort, CancellationToken token)
    {
        token.Register(abort); // expect: DL202 info
        while (true) await Task.Delay(1, token);
    }

    async Task UntilCancelled(CancellationToken token)
    {
        var cancelled = new TaskCompletionSource();
        token.Register(() => cancelled.TrySetResult()); // expect: DL202 info
        await cancelled.Task;
    }

    async Task ForAsLongAsToken(Task work, CancellationToken token)
    {
        token.Register(() => Console.WriteLine("stopping")); // expect: DL202 info
        await work;
    }
}

sealed class ListensAfterItsEnd : IDisposable
{
    private string _name;

    public ListensAfterItsEnd(IOptionsMonitor<string> options)
    {
        options.OnChange((value, _) => _name = value); // expect: DL202
    }

    public void Dispose() => _name = null;
}

sealed class ListensForGood
{
    private string _name;

    public ListensForGood(IOptionsMonitor<string> options)
    {
        options.OnChange((value, _) => _name = value); // expect: DL202 info
    }
}

class Polling
{
    async Task EndsByCancellation(CancellationToken token)
    {
        var timer = new PeriodicTimer(TimeSpan.FromSeconds(1)); // expect: DL201
        while (await timer.WaitForNextTickAsync(token)) Console.WriteLine();
    }

    async Task NeverEnds()
    {
        var timer = new PeriodicTimer(TimeSpan.FromSeconds(1));
        while (await timer.WaitForNextTickAsync()) Console.WriteLine();
    }
}

sealed class Attempt(SemaphoreSlim gate, bool isUrgent) : IDisposable
{
    readonly bool _isGranted = gate.Wait(0);

    public bool IsUrgent { get; } = isUrgent;

    public bool IsGranted() => _isGranted;

    public void Dispose()
    {
        if (_isGranted) gate.Release();
    }
}

class Attempts(SemaphoreSlim gate)
{
    void Refused()
    {
        var attempt = new Attempt(gate, false); // expect: DL201 info
        if (!attempt.IsGranted()) return;
        using (attempt) Console.WriteLine();
    }

    void Postponed()
    {
        var attempt = new Attempt(gate, false); // expect: DL201
        if (!attempt.IsUrgent) return;
        using (attempt) Console.WriteLine();
    }
}

struct Turn(SemaphoreSlim gate) : IDisposable
{
    readonly SemaphoreSlim _held = gate.Wait(0) ? gate : null;

    public bool IsHeld => _held is not null;

    public void Dispose() => _held?.Release();

    public static Turn? IfHeld(SemaphoreSlim gate)
    {
        var turn = new Turn(gate); // expect: DL201 info
        if (turn.IsHeld) return turn;
        return null;
    }
}
