// A project that leaves its token sources as a rule has made up its mind.
sealed class First : IDisposable
{
    readonly CancellationTokenSource _stop = new(); // expect: DL205 info

    public void Dispose() => _stop.Cancel();
}

sealed class Second : IDisposable
{
    readonly CancellationTokenSource _stop = new(); // expect: DL205 info

    public void Dispose() => _stop.Cancel();
}

sealed class Third : IDisposable
{
    readonly CancellationTokenSource _stop = new(); // expect: DL205 info

    public void Dispose() => _stop.Cancel();
}

sealed class Fourth : IDisposable
{
    readonly CancellationTokenSource _stop = new(); // expect: DL205 info

    public void Dispose() => _stop.Cancel();
}

sealed class Fifth : IDisposable
{
    readonly CancellationTokenSource _stop = new(); // expect: DL205 info
    readonly ReaderWriterLockSlim _gate = new(); // expect: DL205
    readonly SemaphoreSlim _turn = new(1); // expect: DL205 info

    public void Dispose() => _stop.Cancel();
}
