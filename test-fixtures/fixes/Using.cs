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
            var report = new Report();
            if (skip)
            {
                length = 0;
                return false;
            }

            length = report.Finish();
            return true;
        }

        public static string Returned(string path)
        {
            var reader = new StreamReader(path); // UTF-8 unless there is a mark.
            return reader.ReadToEnd();
        }

        public static void Outliving(string path)
        {
            var reader = new StreamReader(path);
            var count = 0;
            // The first line is a heading.
            var heading = reader.ReadLine();
            while (reader.ReadLine() != null)
            {
                count++;
            }

            File.Delete(path);
            Console.WriteLine(heading + count);
        }

        public static void ClosedEarly(string path)
        {
            var writer = new StreamWriter(path);
            writer.WriteLine(@"first
second");
            writer.Close();
            Console.WriteLine(File.ReadAllText(path));
        }

        public static bool ClosedOnOnePath(string path)
        {
            var file = File.OpenRead(path);
            if (file.Length == 0)
            {
                return false;
            }

            if (file.Length == 1)
            {
                file.Dispose();
                return true;
            }

            var first = file.ReadByte();
            file.Dispose();
            return first == 0;
        }

        public static void WithLazyReader(string path)
        {
            var reader = new StreamReader(path);
            var lines = Lines(reader);
            Console.WriteLine("reading");
            Console.WriteLine(lines.Count());
            Console.WriteLine("done");
        }

        public static void InSwitch(int kind, string path)
        {
            switch (kind)
            {
                case 0:
                    var file = File.Create(path);
                    file.WriteByte(0);
                    break;
                default:
                    Console.WriteLine(kind);
                    break;
            }
        }

        public static void Two(string from, string to)
        {
            FileStream source = File.OpenRead(from), target = File.Create(to);
            source.CopyTo(target);
        }

        public static void AssignedLater(string path)
        {
            FileStream file;
            Console.WriteLine(path);
            file = File.Create(path);
            file.WriteByte(0);
        }

        public static void AssignedInBranches(string path, bool append)
        {
            StreamWriter writer;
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

        public static void SometimesBorrowed(string path, TextWriter fallback)
        {
            var writer = path == null ? fallback : new StreamWriter(path);
            writer.WriteLine("entry");
        }

        public static void KeepsRunning()
        {
            var server = new Server();
            server.Start();
            Console.ReadLine();
        }

        public static void FromOutput(string path)
        {
            if (!TryOpen(path, out var file))
            {
                return;
            }

            Console.WriteLine(file.ReadByte());
        }

        public static Stream HandedOn(string path)
        {
            var file = File.OpenRead(path);
            if (file.Length == 0)
            {
                return null;
            }

            return file;
        }

        public static void WithInitializer(string port)
        {
            using (var server = new Server { Port = int.Parse(port) })
            {
                server.Start();
            }
        }

        public static void WithConditions(string path)
        {
            var file = File.Create(path);
#if DEBUG
            Console.WriteLine("created");
#endif
            file.WriteByte(0);
        }

        public static async Task<int> Asynchronous(string path)
        {
            var file = File.OpenRead(path);
            return await file.ReadAsync(new byte[8], 0, 8);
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
            var file = File.OpenRead(path);
            const int Header = 2;
            file.Position = Header;
            Console.WriteLine(Header);
            Console.WriteLine(nameof(file));
            Console.WriteLine("done");
        }

        public static void FromPattern(string path)
        {
            if (File.OpenText(path) is TextReader reader)
            {
                Console.WriteLine(reader.ReadLine());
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
        }
    }

    public static class Temporaries
    {
        public static string Arrow(string path) => File.OpenText(path).ReadToEnd();

        public static long Size { get { return File.OpenRead("size").Length; } }

        public static void Dropped(string path)
        {
            File.Create(path);
            Process.Start("notepad", path);
        }

        public static void InOrder(string path)
        {
            Console.WriteLine(Path.GetFullPath(path) + new StreamReader(path).ReadLine());
        }

        public static void Unbraced(string path, string reader)
        {
            if (path != null)
                Console.WriteLine(reader + new StreamReader(path).ReadLine());
            else
                Console.WriteLine("nothing");
        }

        public static bool OnlySometimes(string path) => path != null && File.OpenRead(path).Length > 0;

        public static IEnumerable<int> InLambda(string[] paths)
        {
            return paths.Select(path => File.OpenRead(path).ReadByte());
        }

        public static void Declared(string path)
        {
            var text = new StreamReader(path).ReadToEnd();
            File.Delete(path);
            Console.WriteLine(text);
        }

        public static async Task Awaited(string path)
        {
            Console.WriteLine((await OpenAsync(path)).ReadLine());
        }

        public static async Task Unawaited(string path)
        {
            using (OpenAsync(path))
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
