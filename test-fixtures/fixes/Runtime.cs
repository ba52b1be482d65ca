// fix: DL101 DL102 DL201 DL202 DL203 DL204 DL205 DL206 DL306 DL307; language: 7.3
// A program that prints what became of its objects. The suite with the real runtime runs it before and after the fixes.
using System;
using System.IO;
using System.Runtime.InteropServices;

namespace Fixes.Runtime
{
    public sealed class Probe : IDisposable
    {
        public static int Opened;
        public static int Closed;

        private readonly FileStream _file = File.OpenRead(typeof(Probe).Assembly.Location);

        public Probe() => Opened++;

        public int Read() => _file.ReadByte();

        public void Dispose()
        {
            Closed++;
            _file.Dispose();
        }
    }

    public sealed class Cell
    {
        public static bool IsFreed;

        private readonly IntPtr _memory = Marshal.AllocHGlobal(8);

        ~Cell()
        {
            IsFreed = true;
            Marshal.FreeHGlobal(_memory);
        }

        public IntPtr Memory => _memory;

        public bool Survives() => Native.Survives(_memory);
    }

    public static class Native
    {
        [DllImport("libc")] private static extern IntPtr memchr(IntPtr memory, int value, IntPtr count);

        public static bool Survives(IntPtr memory)
        {
            GC.Collect();
            GC.WaitForPendingFinalizers();
            memchr(memory, 0, IntPtr.Zero);
            return !Cell.IsFreed;
        }
    }

    public class Owner
    {
        private Probe _probe = new Probe();

        public void Renew() => _probe = new Probe();
    }

    public static class Program
    {
        public static void Main()
        {
            Count("local", () => Local(true));
            Count("closed by hand", () => Local(false));
            Count("temporary", () => Temporary());
            Count("member", Member);
            Survive("this", () => new Cell().Survives());
            Survive("handle", Handle);
        }

        private static int Local(bool leavesEarly)
        {
            var probe = new Probe();
            if (leavesEarly)
            {
                return 0;
            }

            var first = probe.Read();
            probe.Dispose();
            return first;
        }

        private static int Temporary() => new Probe().Read();

        private static void Member()
        {
            var owner = (Owner)Activator.CreateInstance(typeof(Owner));
            owner.Renew();
            (owner as IDisposable)?.Dispose();
            (owner as IDisposable)?.Dispose();
        }

        private static bool Handle()
        {
            var cell = new Cell();
            return Native.Survives(cell.Memory);
        }

        private static void Count(string name, Action action)
        {
            Probe.Opened = Probe.Closed = 0;
            action();
            Console.WriteLine(name + ": " + Probe.Closed + " of " + Probe.Opened);
        }

        private static void Survive(string name, Func<bool> call)
        {
            GC.Collect();
            GC.WaitForPendingFinalizers();
            Cell.IsFreed = false;
            Console.WriteLine(name + ": " + (call() ? "alive" : "collected"));
        }
    }
}
