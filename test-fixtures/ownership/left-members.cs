// A project that leaves its token sources as a rule has made up its mind.
sealed class First : IDisposable
{
    readonly CancellationTokenSource _stop = new(); // expect: DL205 info

    public void Stop() => _stop.Cancel();

    public void Dispose() { }
}

sealed class Second : IDisposable
{
    readonly CancellationTokenSource _stop = new(); // expect: DL205 info

    public void Stop() => _stop.Cancel();

    public void Dispose() { }
}

sealed class Third : IDisposable
{
    readonly CancellationTokenSource _stop = new(); // expect: DL205 info

    public void Stop() => _stop.Cancel();

    public void Dispose() { }
}

sealed class Fourth : IDisposable
{
    readonly CancellationTokenSource _stop = new(); // expect: DL205 info

    public void Stop() => _stop.Cancel();

    public void Dispose() { }
}

sealed class Fifth : IDisposable
{
    readonly CancellationTokenSource _stop = new(); // expect: DL205 info
    readonly ReaderWriterLockSlim _gate = new(); // expect: DL205
    readonly SemaphoreSlim _turn = new(1); // expect: DL205 info

    public void Stop() => _stop.Cancel();

    public void Dispose() { }
}
