using System;
using System.Threading;

public sealed class Periodic
{
    private readonly Timer _timer;

    public Periodic() => _timer = new Timer(Tick, null, 0, 1000); // expect: DL502

    private void Tick(object state) { }
}

public sealed class StartedLater
{
    private readonly Timer _timer;

    public StartedLater() => _timer = new Timer(state => { }, this, Timeout.Infinite, Timeout.Infinite); // expect: DL502

    public void Start() => _timer.Change(TimeSpan.Zero, TimeSpan.FromSeconds(1));
}

public sealed class Disposed : IDisposable
{
    private readonly Timer _timer;

    public Disposed() => _timer = new Timer(_ => ToString(), null, 0, 1000);

    public void Dispose() => _timer.Dispose();
}

public sealed class Stopped
{
    private readonly Timer _timer; // expect: DL206 info

    public Stopped() => _timer = new Timer(_ => ToString(), null, 0, 1000);

    public void Stop() => _timer.Change(Timeout.Infinite, Timeout.Infinite);
}

public sealed class OneShot
{
    private readonly Timer _timer; // expect: DL206

    public OneShot() => _timer = new Timer(_ => ToString(), null, TimeSpan.FromSeconds(1), Timeout.InfiniteTimeSpan);
}

public sealed class OneShotByNegativePeriod
{
    private readonly Timer _timer; // expect: DL206

    public OneShotByNegativePeriod() => _timer = new Timer(_ => ToString(), null, TimeSpan.Zero, TimeSpan.FromMilliseconds(-1));
}

public sealed class HoldsNothing
{
    private readonly Timer _timer = new(_ => Console.WriteLine(), null, 0, 1000); // expect: DL206
}

public sealed class Elapses
{
    private readonly System.Timers.Timer _timer = new(1000); // expect: DL502

    public Elapses()
    {
        _timer.Elapsed += (_, _) => ToString();
        _timer.Start();
    }
}

public sealed class ElapsesFromLocal
{
    public ElapsesFromLocal()
    {
        var timer = new System.Timers.Timer(1000) { Enabled = true }; // expect: DL502, DL201
        timer.Elapsed += (_, _) => ToString();
    }
}

public sealed class ElapsesOnce
{
    private readonly System.Timers.Timer _timer = new(1000) { AutoReset = false }; // expect: DL206

    public ElapsesOnce()
    {
        _timer.Elapsed += (_, _) => ToString();
        _timer.Start();
    }
}

public sealed class FromProvider(TimeProvider time)
{
    private ITimer _timer;

    public void Start(TimeSpan period) => _timer ??= time.CreateTimer(_ => ToString(), null, period, period); // expect: DL502
}

public sealed class StopsItsSender
{
    private int _ticks;

    public void Start()
    {
        var timer = new System.Timers.Timer(1000);
        timer.Elapsed += (sender, _) =>
        {
            if (++_ticks == 3) ((System.Timers.Timer)sender!).Dispose();
        };
        timer.Start();
    }
}

public sealed class OneShotBySpan
{
    private readonly Timer _timer; // expect: DL206

    public OneShotBySpan() => _timer = new Timer(_ => ToString(), null, TimeSpan.FromSeconds(1), TimeSpan.FromSeconds(0));
}

public sealed class Scheduled
{
    static readonly TimeSpan Never = TimeSpan.FromMilliseconds(-1);
    static readonly TimeSpan Hourly = TimeSpan.FromHours(1);
    readonly System.Threading.Timer _once; // expect: DL206
    readonly System.Threading.Timer _again;

    public Scheduled()
    {
        _once = new System.Threading.Timer(_ => ToString(), null, Hourly, Never);
        _again = new System.Threading.Timer(_ => ToString(), null, Hourly, Hourly); // expect: DL502
    }
}

public sealed class StoppedByHelper
{
    private readonly System.Threading.Timer _timer;

    public StoppedByHelper() => _timer = new System.Threading.Timer(_ => Pause(_timer!), null, 1, 1);

    private static void Pause(System.Threading.Timer timer) => timer.Change(Timeout.Infinite, Timeout.Infinite);
}
