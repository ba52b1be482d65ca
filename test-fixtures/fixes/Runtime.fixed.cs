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

        public bool Survives()
        {
            var result = Native.Survives(_memory);
            GC.KeepAlive(this);
            return result;
        }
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

    public class Owner : IDisposable
    {
        private Probe _probe = new Probe();
        private bool _disposed;

        public void Renew()
        {
            _probe.Dispose();
            _probe = new Probe();
        }

        public void Dispose()
        {
            Dispose(true);
            GC.SuppressFinalize(this);
        }

        protected virtual void Dispose(bool disposing)
        {
            if (_disposed)
            {
                return;
            }

            if (disposing)
            {
                _probe.Dispose();
            }

            _disposed = true;
        }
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
            using (var probe = new Probe())
            {
                if (leavesEarly)
                {
                    return 0;
                }

                var first = probe.Read();
                return first;
            }
        }

        private static int Temporary()
        {
            using (var probe = new Probe())
            {
                return probe.Read();
            }
        }

        private static void Member()
        {
            using (var owner = (Owner)Activator.CreateInstance(typeof(Owner)))
            {
                owner.Renew();
                (owner as IDisposable)?.Dispose();
            }
        }

        private static bool Handle()
        {
            var cell = new Cell();
            var result = Native.Survives(cell.Memory);
            GC.KeepAlive(cell);
            return result;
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
