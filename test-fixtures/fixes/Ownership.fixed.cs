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
            this.current?.Dispose();
            this.current = File.AppendText(current);
        }

        public void RollAndCopy(string path)
        {
            var previous = current;
            current = new StreamWriter(path, false, current.Encoding);
            previous?.Dispose();
        }

        public void Dispose() => current?.Dispose();

        public static void Local(string[] paths)
        {
            FileStream file = null;
            foreach (var path in paths)
            {
                file?.Dispose();
                file = File.Create(path);
            }
            file?.Dispose();
        }
    }

    public sealed class Mixed : IDisposable
    {
        private readonly Stream input;
        private readonly bool ownsInput;

        public Mixed(string path)
        {
            input = File.OpenRead(path);
            ownsInput = true;
        }

        public Mixed(Stream borrowed)
        {
            input = borrowed;
        }

        public void Dispose()
        {
            if (ownsInput)
            {
                input.Dispose();
            }
        }
    }

    public sealed class Defaulted : IDisposable
    {
        private readonly Stream input;
        private readonly bool ownsInput;

        public Defaulted(Stream given = null)
        {
            input = given ?? File.OpenRead("default");
            ownsInput = given == null;
        }

        public void Dispose()
        {
            if (ownsInput)
            {
                input.Dispose();
            }
        }
    }

    public sealed class Borrower : IDisposable
    {
        private static readonly TextWriter Log = File.AppendText("log");
        private readonly FileStream file = File.Create("own");

        public void Dispose()
        {
            file.Dispose();
        }
    }

    public sealed class Files : IDisposable
    {
        private readonly Dictionary<string, FileStream> byPath = new Dictionary<string, FileStream>();
        private readonly ConcurrentDictionary<int, FileStream> byId = new ConcurrentDictionary<int, FileStream>();
        private readonly List<FileStream> entries = new List<FileStream>();

        public void Open(string path, int id)
        {
            if (byPath.TryGetValue(path, out var previous))
            {
                previous.Dispose();
            }

            byPath[path] = File.OpenRead(path);
            byId.TryAdd(id, File.OpenRead(path));
            entries.Add(File.OpenRead(path));
        }

        public void Forget(string path)
        {
            if (byPath.TryGetValue(path, out var stream))
            {
                stream.Dispose();
            }

            byPath.Remove(path);
        }

        public bool TryForget(string path)
        {
            if (byPath.TryGetValue(path, out var stream))
            {
                stream.Dispose();
            }

            return byPath.Remove(path);
        }

        public void Forget(int id)
        {
            if (byId.TryRemove(id, out var stream))
            {
                stream.Dispose();
            }

            entries[0].Dispose();
            entries.RemoveAt(0);
        }

        public void Dispose()
        {
            foreach (var stream in byPath.Values)
            {
                stream.Dispose();
            }

            byPath.Clear();

            foreach (var stream in byId.Values)
            {
                stream.Dispose();
            }

            byId.Clear();

            foreach (var entry in entries)
            {
                entry.Dispose();
            }

            entries.Clear();
        }
    }

    public static class Escapes
    {
        public static async Task<string> Read(string path)
        {
            if (path == null)
            {
                return "";
            }

            using (var reader = File.OpenText(path))
            {
                return await reader.ReadToEndAsync();
            }
        }

        public static async Task Copy(string path, Stream target)
        {
            if (path == null) return;
            if (target == null)
            {
                await Task.Delay(1);
                return;
            }

            using (var source = File.OpenRead(path))
            {
                await source.CopyToAsync(target);
            }
        }

        public static Stream Open(string path)
        {
            var file = File.OpenRead(path);
            // Skips the header.
            file.Position = 4;
            return file;
        }

        public static void Twice(string path)
        {
            using (var file = File.Create(path))
            {
                file.WriteByte(0);
            }
        }
    }

    public static class Allocations
    {
        [DllImport("codec")] private static extern int codec_fill(IntPtr buffer);

        public static int Forgotten()
        {
            var buffer = Marshal.AllocHGlobal(64);
            try
            {
                Marshal.WriteByte(buffer, 1);
                return Marshal.ReadByte(buffer);
            }
            finally
            {
                Marshal.FreeHGlobal(buffer);
            }
        }

        public static int OnOnePath(string text)
        {
            var native = Marshal.StringToCoTaskMemUTF8(text);
            try
            {
                if (codec_fill(native) != 0)
                {
                    return -1;
                }

                var first = Marshal.ReadByte(native);
                return first;
            }
            finally
            {
                Marshal.FreeCoTaskMem(native);
            }
        }

        public static byte Pinned(byte[] data)
        {
            var pin = GCHandle.Alloc(data, GCHandleType.Pinned);
            try
            {
                return Marshal.ReadByte(pin.AddrOfPinnedObject());
            }
            finally
            {
                pin.Free();
            }
        }

        public static unsafe int Pointer()
        {
            var bytes = (byte*)Marshal.AllocHGlobal(8);
            try
            {
                bytes[0] = 1;
                return bytes[0];
            }
            finally
            {
                Marshal.FreeHGlobal((IntPtr)bytes);
            }
        }

        public static int Temporary(string text)
        {
            var buffer = Marshal.StringToHGlobalAnsi(text);
            try
            {
                return Marshal.ReadByte(buffer);
            }
            finally
            {
                Marshal.FreeHGlobal(buffer);
            }
        }
    }
}
