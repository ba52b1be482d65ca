// The obvious fix would not compile in any of these places.
using System;
using System.Runtime.InteropServices;
using System.Threading;

public sealed class Window
{
    public IntPtr Handle = Marshal.AllocHGlobal(1);

    ~Window() => Marshal.FreeHGlobal(Handle);
}

public class OddPlaces
{
    [DllImport("a")]
    private static extern bool TryMeasure(IntPtr window, out int size);

    [DllImport("a")]
    private static extern void SetHook(Action hook);

    private readonly Action _install = () =>
    {
        var calls = 0;
        SetHook(() => calls++); // expect: DL103
    };

    public int AssignsWhenTrue(Window window)
    {
        if (window != null && TryMeasure(window.Handle, out var size)) return size; // expect: DL101
        return 0;
    }

    public int MatchesFirst(Window window, object name)
    {
        if (!(name is string text) || TryMeasure(window.Handle, out _)) return 0; // expect: DL101
        return text.Length;
    }

    public void ForEachType<T>()
    {
        SetHook(new Action(Announce<T>)); // expect: DL103
    }

    private static void Announce<T>() { }

    public void BesideLocal()
    {
        var timer = new Timer(_ => { }, null, 0, 1000); // expect: DL104
        var _timer = 1;
    }

    public void InStaticFunction()
    {
        Start();

        static void Start()
        {
            var timer = new Timer(_ => { }, null, 0, 1000); // expect: DL104
        }
    }
}
