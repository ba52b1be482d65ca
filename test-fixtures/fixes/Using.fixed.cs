// fix: DL201 DL202 DL203; language: 7.3
using System;
using System.Collections.Generic;
using System.Diagnostics;
using System.IO;
using System.Linq;
using System.Threading.Tasks;

namespace Fixes.Using
{
    public sealed class Server : IDisposable
    {
        private readonly FileStream _log = File.Create("server.log");

        public int Port { get; set; }

        public void Start() => _log.WriteByte(1);

        public void Dispose() => _log.Dispose();
    }

    public sealed class Report : IDisposable
    {
        private readonly StreamWriter _writer = File.CreateText("report");

        public long Finish()
        {
            var length = _writer.BaseStream.Length;
            Dispose();
            return length;
        }

        public void Dispose() => _writer.Dispose();
    }

    public static class Locals
    {
        public static bool EndedByAnotherMethod(bool skip, out long length)
        {
            using (var report = new Report())
            {
                if (skip)
                {
                    length = 0;
                    return false;
                }

                length = report.Finish();
            }

            return true;
        }

        public static string Returned(string path)
        {
            // UTF-8 unless there is a mark.
            using (var reader = new StreamReader(path))
            {
                return reader.ReadToEnd();
            }
        }

        public static void Outliving(string path)
        {
            var count = 0;
            string heading;
            using (var reader = new StreamReader(path))
            {
                // The first line is a heading.
                heading = reader.ReadLine();
                while (reader.ReadLine() != null)
                {
                    count++;
                }
            }

            File.Delete(path);
            Console.WriteLine(heading + count);
        }

        public static void ClosedEarly(string path)
        {
            using (var writer = new StreamWriter(path))
            {
                writer.WriteLine(@"first
second");
            }

            Console.WriteLine(File.ReadAllText(path));
        }

        public static bool ClosedOnOnePath(string path)
        {
            using (var file = File.OpenRead(path))
            {
                if (file.Length == 0)
                {
                    return false;
                }

                if (file.Length == 1)
                {
                    return true;
                }

                var first = file.ReadByte();
                return first == 0;
            }
        }

        public static void WithLazyReader(string path)
        {
            using (var reader = new StreamReader(path))
            {
                var lines = Lines(reader);
                Console.WriteLine("reading");
                Console.WriteLine(lines.Count());
            }

            Console.WriteLine("done");
        }

        public static void InSwitch(int kind, string path)
        {
            switch (kind)
            {
                case 0:
                    using (var file = File.Create(path))
                    {
                        file.WriteByte(0);
                    }
                    break;
                default:
                    Console.WriteLine(kind);
                    break;
            }
        }

        public static void Two(string from, string to)
        {
            using (FileStream source = File.OpenRead(from))
            {
                using (FileStream target = File.Create(to))
                {
                    source.CopyTo(target);
                }
            }
        }

        public static void AssignedLater(string path)
        {
            Console.WriteLine(path);
            using (FileStream file = File.Create(path))
            {
                file.WriteByte(0);
            }
        }

        public static void AssignedInBranches(string path, bool append)
        {
            StreamWriter writer = null;
            try
            {
                if (append)
                {
                    writer = File.AppendText(path);
                }
                else
                {
                    writer = File.CreateText(path);
                }

                writer.WriteLine("entry");
            }
            finally
            {
                writer?.Dispose();
            }
        }

        public static void SometimesBorrowed(string path, TextWriter fallback)
        {
            var writer = path == null ? fallback : new StreamWriter(path);
            writer.WriteLine("entry");
        }

        public static void KeepsRunning()
        {
            using (var server = new Server())
            {
                server.Start();
                Console.ReadLine();
            }
        }

        public static void FromOutput(string path)
        {
            if (!TryOpen(path, out var file))
            {
                return;
            }

            using (file)
            {
                Console.WriteLine(file.ReadByte());
            }
        }

        public static Stream HandedOn(string path)
        {
            var file = File.OpenRead(path);
            if (file.Length == 0)
            {
                file.Dispose();
                return null;
            }

            return file;
        }

        public static void WithInitializer(string port)
        {
            using (var server = new Server())
            {
                server.Port = int.Parse(port);
                server.Start();
            }
        }

        public static void WithConditions(string path)
        {
            using (var file = File.Create(path))
            {
#if DEBUG
                Console.WriteLine("created");
#endif
                file.WriteByte(0);
            }
        }

        public static async Task<int> Asynchronous(string path)
        {
            using (var file = File.OpenRead(path))
            {
                return await file.ReadAsync(new byte[8], 0, 8);
            }
        }

        private static bool TryOpen(string path, out FileStream file)
        {
            file = File.Exists(path) ? File.OpenRead(path) : null;
            return file != null;
        }

        private static IEnumerable<string> Lines(TextReader reader)
        {
            while (reader.Peek() >= 0)
            {
                yield return reader.ReadLine();
            }
        }
    }

    public static class Dependents
    {
        private struct Options
        {
            public FileStream Log;
        }

        private sealed class Archive : IDisposable
        {
            public FileStream Data { get; } = File.OpenRead("archive");

            public void Dispose() => Data.Dispose();
        }

        public static void StoredForLater(bool logs)
        {
            var options = new Options();
            if (logs)
            {
                options.Log = File.Create("log");
            }

            options.Log?.WriteByte(0);
        }

        public static object PartReturned()
        {
            var data = new Archive().Data;
            return new WeakReference(data);
        }

        public static void NamedLater(string path)
        {
            using (var file = File.OpenRead(path))
            {
                const int Header = 2;
                file.Position = Header;
                Console.WriteLine(Header);
                Console.WriteLine(nameof(file));
            }

            Console.WriteLine("done");
        }

        public static void FromPattern(string path)
        {
            using (var streamReader = File.OpenText(path))
            {
                if (streamReader is TextReader reader)
                {
                    Console.WriteLine(reader.ReadLine());
                }
            }
        }

        public static void LeftRunning()
        {
            var server = new Server();
            server.Start();
        }

        public static void InExistingTry(string path)
        {
            FileStream file = null;
            try
            {
                file = File.Create(path);
                file.WriteByte(0);
            }
            catch (IOException)
            {
                Console.WriteLine(file?.Name);
            }
            finally
            {
                file?.Dispose();
            }
        }
    }

    public static class Temporaries
    {
        public static string Arrow(string path)
        {
            using (var reader = File.OpenText(path))
            {
                return reader.ReadToEnd();
            }
        }

        public static long Size
        {
            get
            {
                using (var stream = File.OpenRead("size"))
                {
                    return stream.Length;
                }
            }
        }

        public static void Dropped(string path)
        {
            File.Create(path).Dispose();
            Process.Start("notepad", path)?.Dispose();
        }

        public static void InOrder(string path)
        {
            var fullPath = Path.GetFullPath(path);
            using (var reader = new StreamReader(path))
            {
                Console.WriteLine(fullPath + reader.ReadLine());
            }
        }

        public static void Unbraced(string path, string reader)
        {
            if (path != null)
            {
                using (var streamReader = new StreamReader(path))
                {
                    Console.WriteLine(reader + streamReader.ReadLine());
                }
            }
            else
                Console.WriteLine("nothing");
        }

        public static bool OnlySometimes(string path) => path != null && File.OpenRead(path).Length > 0;

        public static IEnumerable<int> InLambda(string[] paths)
        {
            return paths.Select(path =>
            {
                using (var stream = File.OpenRead(path))
                {
                    return stream.ReadByte();
                }
            });
        }

        public static void Declared(string path)
        {
            string text;
            using (var reader = new StreamReader(path))
            {
                text = reader.ReadToEnd();
            }

            File.Delete(path);
            Console.WriteLine(text);
        }

        public static async Task Awaited(string path)
        {
            using (var reader = await OpenAsync(path))
            {
                Console.WriteLine(reader.ReadLine());
            }
        }

        public static async Task Unawaited(string path)
        {
            using (await OpenAsync(path))
            {
                await Task.Delay(1);
            }
        }

        private static async Task<StreamReader> OpenAsync(string path)
        {
            await Task.Delay(1);
            return new StreamReader(path);
        }
    }
}
