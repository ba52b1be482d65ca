// Each class in Scenarios tells whether it lost its object. It must do so exactly when a DL1xx rule reports in it.
using System;
using System.Collections.Generic;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Threading;

foreach (Type scenario in typeof(Scenarios).GetNestedTypes())
{
    Heap.Collect();
    Heap.Reset();
    Console.WriteLine($"{scenario.Name} {scenario.GetMethod("Run").Invoke(null, null)}");
}

public delegate void Notify();

// Stands for a native library: its functions are reached through unmanaged pointers, and collect while they run.
public static unsafe class Heap
{
    public static readonly delegate* unmanaged<IntPtr, void> use = &Use;
    public static readonly delegate* unmanaged<IntPtr, void> free = &Free;
    public static readonly delegate* unmanaged<IntPtr, void> set_notify = &Keep;
    public static volatile bool WasFreed, WasFreedDuringUse;

    public static void Reset() => WasFreed = WasFreedDuringUse = false;

    [MethodImpl(MethodImplOptions.NoInlining)]
    public static void Collect()
    {
        GC.Collect();
        GC.WaitForPendingFinalizers();
    }

    [UnmanagedCallersOnly]
    private static void Use(IntPtr handle)
    {
        Collect();
        WasFreedDuringUse |= WasFreed;
    }

    [UnmanagedCallersOnly]
    private static void Free(IntPtr handle) => WasFreed = true;

    [UnmanagedCallersOnly]
    private static void Keep(IntPtr callback) { }
}

public unsafe class Owner
{
    public readonly IntPtr Handle = 1;
    public int Calls;

    ~Owner() => Heap.free(Handle);

    public void Nothing() { }

    [MethodImpl(MethodImplOptions.NoInlining)]
    public void OnNotify() { }
}

public static unsafe class Scenarios
{
    private static readonly bool Careful = false;
    private static readonly object Gate = new();

    public static class Local
    {
        public static bool Run() { var owner = new Owner(); Heap.use(owner.Handle); return Heap.WasFreedDuringUse; }
    }

    public static class LocalKeptAlive
    {
        public static bool Run() { var owner = new Owner(); Heap.use(owner.Handle); GC.KeepAlive(owner); return Heap.WasFreedDuringUse; }
    }

    public static class Parameter
    {
        public static bool Run() { Use(new Owner()); return Heap.WasFreedDuringUse; }

        [MethodImpl(MethodImplOptions.NoInlining)]
        public static void Use(Owner owner) => Heap.use(owner.Handle);
    }

    public static class UnusedRead
    {
        public static bool Run() { var owner = new Owner(); Heap.use(owner.Handle); _ = owner.Calls; return Heap.WasFreedDuringUse; }
    }

    public static class EmptyCall
    {
        public static bool Run() { var owner = new Owner(); Heap.use(owner.Handle); owner.Nothing(); return Heap.WasFreedDuringUse; }
    }

    public static class UnderOtherLock
    {
        public static bool Run() { var owner = new Owner(); lock (Gate) Heap.use(owner.Handle); return Heap.WasFreedDuringUse; }
    }

    public static class UnderOwnLock
    {
        public static bool Run() { var owner = new Owner(); lock (owner) Heap.use(owner.Handle); return Heap.WasFreedDuringUse; }
    }

    public static class InList
    {
        public static bool Run()
        {
            var owner = new Owner();
            var all = new List<Owner> { owner };
            Heap.use(owner.Handle);
            GC.KeepAlive(all);
            return Heap.WasFreedDuringUse;
        }
    }

    public static class UsedInCatch
    {
        public static bool Run()
        {
            var owner = new Owner();
            try { Heap.use(owner.Handle); }
            catch (SEHException) { owner.OnNotify(); }
            return Heap.WasFreedDuringUse;
        }
    }

    public sealed class This : Owner
    {
        public static bool Run() { new This().Work(); return Heap.WasFreedDuringUse; }

        [MethodImpl(MethodImplOptions.NoInlining)]
        public void Work() => Heap.use(Handle);
    }

    public sealed class ThisWritesField : Owner
    {
        public static bool Run() { new ThisWritesField().Work(); return Heap.WasFreedDuringUse; }

        [MethodImpl(MethodImplOptions.NoInlining)]
        public void Work() { Heap.use(Handle); Calls++; }
    }

    // Only the delegate holds its target, so the target's finalizer tells that the delegate has gone.
    public static class Callback
    {
        public static bool Run() { Register(); Heap.Collect(); return Heap.WasFreed; }

        [MethodImpl(MethodImplOptions.NoInlining)]
        public static void Register() => Heap.set_notify(Marshal.GetFunctionPointerForDelegate<Notify>(new Owner().OnNotify));
    }

    public static class CallbackInField
    {
        private static Notify s_notify;

        public static bool Run() { Register(); Heap.Collect(); return Heap.WasFreed; }

        [MethodImpl(MethodImplOptions.NoInlining)]
        public static void Register() => Heap.set_notify(Marshal.GetFunctionPointerForDelegate(s_notify = new Owner().OnNotify));
    }

    // A timer that is due in an hour holds its state until it is collected and closed.
    public static class UnheldTimer
    {
        public static bool Run()
        {
            var timer = new Timer(_ => { }, new Owner(), 3_600_000, 0);
            Heap.Collect();
            Heap.Collect();
            return Heap.WasFreed;
        }
    }

    public static class TimerInUsing
    {
        public static bool Run()
        {
            using var timer = new Timer(_ => { }, new Owner(), 3_600_000, 0);
            Heap.Collect();
            Heap.Collect();
            return Heap.WasFreed;
        }
    }

    public static class TimerInItsCallback
    {
        public static bool Run()
        {
            Timer timer = null;
            timer = new Timer(_ => timer.Dispose(), new Owner(), 3_600_000, 0);
            Heap.Collect();
            Heap.Collect();
            return Heap.WasFreed;
        }
    }

    public static class KeepAliveTooEarly
    {
        public static bool Run() { var owner = new Owner(); var raw = owner.Handle; GC.KeepAlive(owner); Heap.use(raw); return Heap.WasFreedDuringUse; }
    }

    public static class KeepAliveOnHandle
    {
        public static bool Run() { var owner = new Owner(); var raw = owner.Handle; Heap.use(raw); GC.KeepAlive(raw); return Heap.WasFreedDuringUse; }
    }

    public static class KeepAliveFoldedAway
    {
        public static bool Run() { var owner = new Owner(); Heap.use(owner.Handle); if (Careful) GC.KeepAlive(owner); return Heap.WasFreedDuringUse; }
    }

    public static class KeepAliveOnHandleRef
    {
        public static bool Run()
        {
            var owner = new Owner();
            var pair = new HandleRef(owner, owner.Handle);
            Heap.use(pair.Handle);
            GC.KeepAlive(pair);
            return Heap.WasFreedDuringUse;
        }
    }

    // Here it is the handle that is lost: nothing ever frees it.
    public static class FinalizerSuppressed
    {
        public static bool Run() { var owner = new Owner(); GC.SuppressFinalize(owner); Heap.use(owner.Handle); Heap.Collect(); return !Heap.WasFreed; }
    }

    public static class HandleTakenOver
    {
        public static bool Run() { var owner = new Owner(); GC.SuppressFinalize(owner); Heap.free(owner.Handle); Heap.Collect(); return !Heap.WasFreed; }
    }
}
