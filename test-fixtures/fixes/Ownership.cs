// fix: DL204 DL207 DL208 DL210 DL211 DL212 DL216; language: 7.3
using System;
using System.Collections.Concurrent;
using System.Collections.Generic;
using System.IO;
using System.Runtime.InteropServices;
using System.Threading.Tasks;

namespace Fixes.Ownership
{
    public sealed class Rolling : IDisposable
    {
        private StreamWriter current;

        public void RollTo(string current)
        {
            this.current = File.AppendText(current);
        }

        public void RollAndCopy(string path) => current = new StreamWriter(path, false, current.Encoding);

        public void Dispose() => current?.Dispose();

        public static void Local(string[] paths)
        {
            FileStream file = null;
            foreach (var path in paths)
                file = File.Create(path);
            file?.Dispose();
        }
    }

    public sealed class Mixed : IDisposable
    {
        private readonly Stream input;

        public Mixed(string path)
        {
            input = File.OpenRead(path);
        }

        public Mixed(Stream borrowed)
        {
            input = borrowed;
        }

        public void Dispose()
        {
            input.Dispose();
        }
    }

    public sealed class Defaulted : IDisposable
    {
        private readonly Stream input;

        public Defaulted(Stream given = null) => input = given ?? File.OpenRead("default");

        public void Dispose() => input.Dispose();
    }

    public sealed class Borrower : IDisposable
    {
        private static readonly TextWriter Log = File.AppendText("log");
        private readonly FileStream file = File.Create("own");

        public void Dispose()
        {
            file.Dispose();

            if (Log != null)
            {
                Log.Dispose();
            }
        }
    }

    public sealed class Files : IDisposable
    {
        private readonly Dictionary<string, FileStream> byPath = new Dictionary<string, FileStream>();
        private readonly ConcurrentDictionary<int, FileStream> byId = new ConcurrentDictionary<int, FileStream>();
        private readonly List<FileStream> entries = new List<FileStream>();

        public void Open(string path, int id)
        {
            byPath[path] = File.OpenRead(path);
            byId.TryAdd(id, File.OpenRead(path));
            entries.Add(File.OpenRead(path));
        }

        public void Forget(string path)
        {
            byPath.Remove(path);
        }

        public bool TryForget(string path) => byPath.Remove(path);

        public void Forget(int id)
        {
            byId.TryRemove(id, out _);
            entries.RemoveAt(0);
        }

        public void Dispose()
        {
            byPath.Clear();
            byId.Clear();
            entries.Clear();
        }
    }

    public static class Escapes
    {
        public static Task<string> Read(string path)
        {
            if (path == null)
            {
                return Task.FromResult("");
            }

            using (var reader = File.OpenText(path))
            {
                return reader.ReadToEndAsync();
            }
        }

        public static Task Copy(string path, Stream target)
        {
            if (path == null) return Task.CompletedTask;
            if (target == null) return Task.Delay(1);

            using (var source = File.OpenRead(path))
            {
                return source.CopyToAsync(target);
            }
        }

        public static Stream Open(string path)
        {
            using (var file = File.OpenRead(path))
            {
                // Skips the header.
                file.Position = 4;
                return file;
            }
        }

        public static void Twice(string path)
        {
            using (var file = File.Create(path))
            {
                file.WriteByte(0);
                file.Dispose();
            }
        }
    }

    public static class Allocations
    {
        [DllImport("codec")] private static extern int codec_fill(IntPtr buffer);

        public static int Forgotten()
        {
            var buffer = Marshal.AllocHGlobal(64);
            Marshal.WriteByte(buffer, 1);
            return Marshal.ReadByte(buffer);
        }

        public static int OnOnePath(string text)
        {
            var native = Marshal.StringToCoTaskMemUTF8(text);
            if (codec_fill(native) != 0)
            {
                return -1;
            }

            var first = Marshal.ReadByte(native);
            Marshal.FreeCoTaskMem(native);
            return first;
        }

        public static byte Pinned(byte[] data)
        {
            var pin = GCHandle.Alloc(data, GCHandleType.Pinned);
            return Marshal.ReadByte(pin.AddrOfPinnedObject());
        }

        public static unsafe int Pointer()
        {
            var bytes = (byte*)Marshal.AllocHGlobal(8);
            bytes[0] = 1;
            return bytes[0];
        }

        public static int Temporary(string text) => Marshal.ReadByte(Marshal.StringToHGlobalAnsi(text));
    }
}
