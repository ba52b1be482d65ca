// fix: DL101 DL102 DL105 DL106; language: 7.3
using System;
using System.Collections.Generic;
using System.Runtime.InteropServices;
using System.Threading.Tasks;

namespace Fixes.KeepAlive
{
    internal static class Native
    {
        [DllImport("atlas")] public static extern IntPtr atlas_open();
        [DllImport("atlas")] public static extern void atlas_close(IntPtr atlas);
        [DllImport("atlas")] public static extern int atlas_count(IntPtr atlas);
        [DllImport("atlas")] public static extern void atlas_draw(IntPtr atlas);
        [DllImport("atlas")] public static extern int atlas_compare(IntPtr left, IntPtr right);
    }

    public class Atlas
    {
        private readonly IntPtr _handle = Native.atlas_open();

        ~Atlas() => Native.atlas_close(_handle);

        public IntPtr Handle => _handle;

        public int Count => Native.atlas_count(_handle);

        public int Pages { get { return Native.atlas_count(_handle) / 2; } }

        public int Sheets
        {
            get => Native.atlas_count(_handle) / 4;
            set => Native.atlas_draw(_handle);
        }

        public void Draw() => Native.atlas_draw(_handle); // Slow on the first call.

        public bool IsEmpty()
        {
            // Zero is also what a broken atlas gives.
            return Native.atlas_count(_handle) == 0;
        }

        public int CompareTo(Atlas other)
        {
            return Native.atlas_compare(_handle, other._handle);
        }

        public string Describe(int result)
        {
            if (Native.atlas_count(_handle) > result)
            {
                return "large";
            }

            return "small";
        }

        public void DrawIf(bool visible, bool twice)
        {
            if (visible)
                Native.atlas_draw(_handle);
            else if (twice) Console.WriteLine("hidden");
        }

        public void Drain()
        {
            while (Native.atlas_count(_handle) > 0)
            {
                Console.WriteLine("waiting");
            }
        }

        public void Fail()
        {
            throw new InvalidOperationException("Count: " + Native.atlas_count(_handle));
        }

        public long? CountOrNothing(bool known)
        {
            return known ? Native.atlas_count(_handle) : (long?)null;
        }

        public int ByKind(int kind)
        {
            switch (kind)
            {
                case 0: return Native.atlas_count(_handle);
                case 1:
                    Native.atlas_draw(_handle);
                    break;
            }

            return -1;
        }
    }

    public class Legend
    {
        public Legend(int entries)
        {
        }
    }

    public class AtlasLegend : Legend
    {
        public AtlasLegend(Atlas atlas) : base(Native.atlas_count(atlas.Handle)) { }

        public AtlasLegend(Atlas atlas, string title) : base(Native.atlas_count(atlas.Handle))
        {
            Console.WriteLine(title);
        }
    }

    public static class Callers
    {
        public static int OfTemporary() => Native.atlas_count(new Atlas().Handle);

        public static int OfBoth(Atlas left, Atlas right) => Native.atlas_compare(left.Handle, right.Handle);

        public static Func<int> Counter()
        {
            return () => Native.atlas_count(new Atlas().Handle);
        }

        public static void DrawAll(IEnumerable<int> pages)
        {
            foreach (var page in pages)
                Native.atlas_draw(new Atlas().Handle);
        }

        public static void OnEachBranch(bool draw)
        {
            var atlas = new Atlas();
            var raw = atlas.Handle;
            if (draw)
            {
                Native.atlas_draw(raw);
                return;
            }

            Console.WriteLine(Native.atlas_count(raw));
        }

        public static void OutlivesItsBlock(IntPtr raw)
        {
            if (raw == IntPtr.Zero)
            {
                var atlas = new Atlas();
                raw = atlas.Handle;
            }

            Native.atlas_draw(raw);
        }

        public static void FromPattern(object value)
        {
            if (value is Atlas atlas && Native.atlas_count(atlas.Handle) > 0)
            {
                Console.WriteLine("not empty");
            }
        }

        public static async Task<int> AfterWaiting()
        {
            var atlas = new Atlas();
            var raw = atlas.Handle;
            await Task.Delay(1);
            return Native.atlas_count(raw);
        }

        public static void Misplaced()
        {
            var atlas = new Atlas();
            var raw = atlas.Handle;
            GC.KeepAlive(atlas);
            Native.atlas_draw(raw);
        }

        public static void OnTheHandle()
        {
            var atlas = new Atlas();
            var raw = atlas.Handle;
            Native.atlas_draw(raw);
            GC.KeepAlive(raw);
        }

        public static int Suppressed()
        {
            var atlas = new Atlas();
            GC.SuppressFinalize(atlas);
            return Native.atlas_count(atlas.Handle);
        }
    }
}
