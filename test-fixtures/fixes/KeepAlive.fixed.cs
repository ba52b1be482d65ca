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

        public int Count
        {
            get
            {
                var result = Native.atlas_count(_handle);
                GC.KeepAlive(this);
                return result;
            }
        }

        public int Pages
        {
            get
            {
                var result = Native.atlas_count(_handle) / 2;
                GC.KeepAlive(this);
                return result;
            }
        }

        public int Sheets
        {
            get
            {
                var result = Native.atlas_count(_handle) / 4;
                GC.KeepAlive(this);
                return result;
            }
            set
            {
                Native.atlas_draw(_handle);
                GC.KeepAlive(this);
            }
        }

        public void Draw()
        {
            Native.atlas_draw(_handle); // Slow on the first call.
            GC.KeepAlive(this);
        }

        public bool IsEmpty()
        {
            // Zero is also what a broken atlas gives.
            var result = Native.atlas_count(_handle) == 0;
            GC.KeepAlive(this);
            return result;
        }

        public int CompareTo(Atlas other)
        {
            var result = Native.atlas_compare(_handle, other._handle);
            GC.KeepAlive(this);
            GC.KeepAlive(other);
            return result;
        }

        public string Describe(int result)
        {
            var count = Native.atlas_count(_handle);
            GC.KeepAlive(this);
            if (count > result)
            {
                return "large";
            }

            return "small";
        }

        public void DrawIf(bool visible, bool twice)
        {
            if (visible)
            {
                Native.atlas_draw(_handle);
                GC.KeepAlive(this);
            }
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
            var result = Native.atlas_count(_handle);
            GC.KeepAlive(this);
            throw new InvalidOperationException("Count: " + result);
        }

        public long? CountOrNothing(bool known)
        {
            long? result = known ? Native.atlas_count(_handle) : (long?)null;
            GC.KeepAlive(this);
            return result;
        }

        public int ByKind(int kind)
        {
            switch (kind)
            {
                case 0:
                    var result = Native.atlas_count(_handle);
                    GC.KeepAlive(this);
                    return result;
                case 1:
                    Native.atlas_draw(_handle);
                    GC.KeepAlive(this);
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
        public AtlasLegend(Atlas atlas) : base(Native.atlas_count(atlas.Handle))
        {
            GC.KeepAlive(atlas);
        }

        public AtlasLegend(Atlas atlas, string title) : base(Native.atlas_count(atlas.Handle))
        {
            GC.KeepAlive(atlas);
            Console.WriteLine(title);
        }
    }

    public static class Callers
    {
        public static int OfTemporary()
        {
            var atlas = new Atlas();
            var result = Native.atlas_count(atlas.Handle);
            GC.KeepAlive(atlas);
            return result;
        }

        public static int OfBoth(Atlas left, Atlas right)
        {
            var result = Native.atlas_compare(left.Handle, right.Handle);
            GC.KeepAlive(left);
            GC.KeepAlive(right);
            return result;
        }

        public static Func<int> Counter()
        {
            return () =>
            {
                var atlas = new Atlas();
                var result = Native.atlas_count(atlas.Handle);
                GC.KeepAlive(atlas);
                return result;
            };
        }

        public static void DrawAll(IEnumerable<int> pages)
        {
            foreach (var page in pages)
            {
                var atlas = new Atlas();
                Native.atlas_draw(atlas.Handle);
                GC.KeepAlive(atlas);
            }
        }

        public static void OnEachBranch(bool draw)
        {
            var atlas = new Atlas();
            var raw = atlas.Handle;
            if (draw)
            {
                Native.atlas_draw(raw);
                GC.KeepAlive(atlas);
                return;
            }

            Console.WriteLine(Native.atlas_count(raw));
            GC.KeepAlive(atlas);
        }

        public static void OutlivesItsBlock(IntPtr raw)
        {
            Atlas atlas = null;
            if (raw == IntPtr.Zero)
            {
                atlas = new Atlas();
                raw = atlas.Handle;
            }

            Native.atlas_draw(raw);
            GC.KeepAlive(atlas);
        }

        public static void FromPattern(object value)
        {
            if (value is Atlas atlas && Native.atlas_count(atlas.Handle) > 0)
            {
                Console.WriteLine("not empty");
            }

            GC.KeepAlive(value);
        }

        public static async Task<int> AfterWaiting()
        {
            var atlas = new Atlas();
            var raw = atlas.Handle;
            await Task.Delay(1);
            var result = Native.atlas_count(raw);
            GC.KeepAlive(atlas);
            return result;
        }

        public static void Misplaced()
        {
            var atlas = new Atlas();
            var raw = atlas.Handle;
            Native.atlas_draw(raw);
            GC.KeepAlive(atlas);
        }

        public static void OnTheHandle()
        {
            var atlas = new Atlas();
            var raw = atlas.Handle;
            Native.atlas_draw(raw);
            GC.KeepAlive(atlas);
        }

        public static int Suppressed()
        {
            var atlas = new Atlas();
            var result = Native.atlas_count(atlas.Handle);
            GC.KeepAlive(atlas);
            return result;
        }
    }
}
