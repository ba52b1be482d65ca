using System.Runtime.InteropServices;

public delegate void Notify(int code);

public struct WindowClass
{
    public Notify Procedure;
}

public struct Table
{
    public IntPtr Read;
}

public sealed class Player
{
    private static readonly List<Notify> Kept = [];
    private Notify _notify;
    private IntPtr _pointer;
    private GCHandle _root;

    public void MethodGroup() => Native.set_notify(OnNotify); // expect: DL103

    public void Stored() => Native.set_notify(_notify = OnNotify);

    public void StoredAfterwards()
    {
        Notify notify = OnNotify;
        Native.set_notify(notify);
        _notify = notify;
    }

    public void InList()
    {
        Notify notify = OnNotify;
        Kept.Add(notify);
        Native.set_notify(notify);
    }

    public void InHandle()
    {
        Notify notify = OnNotify;
        _root = GCHandle.Alloc(notify);
        Native.set_notify(notify);
    }

    public void OnlyPointerStored()
    {
        _pointer = Marshal.GetFunctionPointerForDelegate(new Notify(OnNotify)); // expect: DL103
    }

    public void BothStored()
    {
        _notify = OnNotify;
        _pointer = Marshal.GetFunctionPointerForDelegate(_notify);
    }

    public void PointerDuringCall()
    {
        Native.scan(Marshal.GetFunctionPointerForDelegate<Notify>(OnNotify)); // expect: DL103
    }

    public void PointerDuringCallKept()
    {
        Notify notify = OnNotify;
        Native.scan(Marshal.GetFunctionPointerForDelegate(notify));
        GC.KeepAlive(notify);
    }

    public void InStruct()
    {
        var windowClass = new WindowClass { Procedure = OnNotify };
        Native.RegisterClass(ref windowClass); // expect: DL103
    }

    public void InTable(IntPtr memory)
    {
        var table = new Table { Read = Marshal.GetFunctionPointerForDelegate<Notify>(OnNotify) };
        Marshal.StructureToPtr(table, memory, false); // expect: DL103
    }

    public void ThroughWrapper() => Install(OnNotify); // expect: DL103

    public void ThroughWrapperStored() => Install(_notify ??= OnNotify);

    public void FromCaller(Notify notify) => Native.set_notify(notify); // expect: DL103

    public void FromCallerStored(Notify notify)
    {
        _notify = notify;
        Native.set_notify(notify);
    }

    public void WithDestroyCallback() => Native.wrap(_pointer, OnNotify); // expect: DL103

    public void DuringEnumeration() => Native.set_foreach(OnNotify);

    public void OfUnknownPurpose() => Native.process(OnNotify);

    public static void Cached()
    {
        Native.set_notify(Ignore);
        Native.set_notify(code => { });
        Native.set_notify(Local);
        static void Local(int code) { }
    }

    public static void NotCached()
    {
        Native.set_notify(Local); // expect: DL103
        void Local(int code) { }
    }

    public void Managed(IRegistry registry) => registry.Register(OnNotify);

    private static void Install(Notify notify) => Native.set_notify(notify);

    private static void Ignore(int code) { }

    private void OnNotify(int code) { }
}

public interface IRegistry
{
    void Register(Notify notify);
}

static class Native
{
    [DllImport("media")] internal static extern void set_notify(Notify notify);
    [DllImport("media")] internal static extern void set_foreach(Notify visit);
    [DllImport("media")] internal static extern void process(Notify progress);
    [DllImport("media")] internal static extern void scan(IntPtr progress);
    [DllImport("media")] internal static extern void wrap(IntPtr data, Notify deallocator);
    [DllImport("user32")] internal static extern ushort RegisterClass(ref WindowClass windowClass);
}

class PointerForUnknownUse
{
    private Notify _held;

    public void Start()
    {
        _held = OnNotify;
        Swap(_held);
        Pump(OnNotify);
    }

    private void OnNotify(int code) { }

    private static void Swap(Notify notify) => swap(Marshal.GetFunctionPointerForDelegate(notify));

    private static void Pump(Notify notify) => swap(Marshal.GetFunctionPointerForDelegate(notify)); // expect: DL103

    [DllImport("lib")] private static extern void swap(IntPtr callback);
}

class Unregistering
{
    delegate bool Handler(int signal);

    [DllImport("lib")] static extern void install_hook(Handler handler);
    [DllImport("lib")] static extern void remove_hook(Handler handler);
    [DllImport("lib")] static extern void remove_callback_set(Handler handler);
    [DllImport("kernel32")] static extern bool SetConsoleCtrlHandler(Handler handler, bool add);

    bool On(int signal) => ToString() != "";

    void Install() => install_hook(On); // expect: DL103

    void Remove() => remove_hook(On);

    void ListenForRemoval() => remove_callback_set(On); // expect: DL103

    void AddedAndLeft() => SetConsoleCtrlHandler(On, true); // expect: DL103

    void AddedAndRemoved(Action work)
    {
        Handler handler = On;
        SetConsoleCtrlHandler(handler, true);
        work();
        SetConsoleCtrlHandler(handler, false);
    }
}

internal static class HiddenBinding
{
    public delegate void Copy(int size);

    public static class Blocks
    {
        public static unsafe void Describe(Copy copy) => *Slot() = System.Runtime.InteropServices.Marshal.GetFunctionPointerForDelegate(copy);

        static unsafe System.IntPtr* Slot() => null;
    }

    static readonly Copy s_copy = _ => { };

    static void Use() => Blocks.Describe(s_copy);
}
