public static class Background
{
    private static Timer s_timer;

    public static void Dropped(TimerCallback tick) => new Timer(tick, null, 0, 50); // expect: DL104

    public static void StartedLater(TimerCallback tick)
    {
        var timer = new Timer(tick, null, Timeout.Infinite, Timeout.Infinite); // expect: DL104
        timer.Change(0, 50);
        Console.ReadLine();
    }

    public static void NeverStarted(TimerCallback tick)
    {
        var timer = new Timer(tick, null, Timeout.InfiniteTimeSpan, Timeout.InfiniteTimeSpan); // expect: DL201
    }

    public static async Task BeforeAwait(TimerCallback tick)
    {
        var timer = new Timer(tick, null, 0, 50); // expect: DL104
        await Task.Delay(Timeout.Infinite);
    }

    public static void DisposedAtEnd(TimerCallback tick)
    {
        var timer = new Timer(tick, null, 0, 50);
        Console.ReadLine();
        timer.Dispose();
    }

    public static void KeptAlive(TimerCallback tick)
    {
        var timer = new Timer(tick, null, 0, 50); // expect: DL201
        Console.ReadLine();
        GC.KeepAlive(timer);
    }

    public static void Stored(TimerCallback tick) => s_timer ??= new Timer(tick, null, 0, 50);

    public static Timer Returned(TimerCallback tick) => new(tick, null, 0, 50);

    public static void HeldByState(TimerCallback tick)
    {
        var state = new Timer[1];
        state[0] = new Timer(tick, state, 0, 50);
    }

    public static void WatcherInInitializer(string path)
    {
        var watcher = new FileSystemWatcher(path) { EnableRaisingEvents = true }; // expect: DL104
        watcher.Changed += (sender, change) => Console.WriteLine(watcher.Path);
    }

    public static void WatcherThatWaits(string path)
    {
        var watcher = new FileSystemWatcher(path) { EnableRaisingEvents = true }; // expect: DL201
        watcher.WaitForChanged(WatcherChangeTypes.All);
    }

    public static bool Marker()
    {
        var marker = new Mutex(false, "app", out bool isFirst); // expect: DL104
        return isFirst;
    }

    public static bool OwnedMarker()
    {
        var marker = new Mutex(false, "app"); // expect: DL201
        return marker.WaitOne(0);
    }
}
