// fix: DL205 DL206 DL212 DL502; language: 7.3
using System;
using System.Collections.Generic;
using System.IO;
using System.Net.Sockets;
using System.Threading;

namespace Fixes.Members
{
    public sealed class Sealed : IDisposable
    {
        private readonly FileStream _file;
        private readonly BinaryWriter _writer;
        private TcpClient _client;

        public Sealed(string path)
        {
            _file = File.Create(path);
            _writer = new BinaryWriter(_file, System.Text.Encoding.UTF8, true);
        }

        public void Connect()
        {
            if (_client == null)
            {
                _client = new TcpClient();
            }
        }

        public void Dispose()
        {
            _file.Dispose();
            _client?.Dispose();
        }
    }

    public class Unsealed<T> : IDisposable where T : class
    {
        private readonly FileStream _file = File.Create("unsealed");
        private bool _disposed;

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
                _file.Dispose();
            }

            _disposed = true;
        }
    }

    public struct Value : IDisposable
    {
        private readonly FileStream _file;

        public Value(string path)
        {
            _file = File.Create(path);
        }

        public void Dispose()
        {
            _file?.Dispose();
        }
    }

    public sealed class OneLine : IDisposable
    {
        private readonly FileStream _file = File.Create("one");

        public void Dispose()
        {
            _file.Dispose();
        }
    }

    public class FromVirtual : MemoryStream
    {
        private readonly FileStream _copy = File.Create("copy");

        protected override void Dispose(bool disposing)
        {
            if (disposing)
            {
                _copy.Dispose();
            }

            base.Dispose(disposing);
        }
    }

    public abstract class AbstractBase : System.IDisposable
    {
        public void Dispose()
        {
            Dispose(true);
            System.GC.SuppressFinalize(this);
        }

        protected abstract void Dispose(bool isDisposing);
    }

    public abstract class FromAbstract : AbstractBase
    {
        private readonly FileStream _file = File.Create("abstract");

        protected override void Dispose(bool isDisposing)
        {
            if (isDisposing)
            {
                _file.Dispose();
            }
        }
    }

    public class PlainBase : System.IDisposable
    {
        private readonly FileStream _file = File.Create("plain");

        public void Dispose() => _file.Dispose();
    }

    public sealed class FromPlain : PlainBase, IDisposable
    {
        private readonly FileStream _index = File.Create("index");

        public new void Dispose()
        {
            _index.Dispose();
            base.Dispose();
        }
    }

    public class HookedBase : System.IDisposable
    {
        public void Dispose() => OnDispose();

        protected virtual void OnDispose()
        {
        }
    }

    public sealed class FromHooked : HookedBase
    {
        private readonly FileStream _index = File.Create("index");

        protected override void OnDispose()
        {
            _index.Dispose();
            base.OnDispose();
        }
    }

    public class Forgetful : System.IDisposable
    {
        private readonly FileStream _first = File.Create("first");
        private readonly FileStream _second = File.Create("second");
        private readonly FileStream _third = File.Create("third");
        private bool _disposed;

        public void Dispose()
        {
            Dispose(true);
            System.GC.SuppressFinalize(this);
        }

        protected virtual void Dispose(bool disposing)
        {
            if (!_disposed)
            {
                if (disposing)
                {
                    _first.Dispose(); // Flushes, too.
                    _second.Dispose();
                    _third.Dispose();
                }

                _disposed = true;
            }
        }
    }

    public sealed class EarlyReturn : System.IDisposable
    {
        private readonly FileStream _file = File.Create("early");
        private TcpClient _client;

        public void Connect()
        {
            _client?.Dispose();
            _client = new TcpClient();
        }

        public void Dispose()
        {
            _file.Dispose();

            if (_client == null)
            {
                return;
            }

            _client.Dispose();
        }
    }

    public sealed class OnlyForgets : System.IDisposable
    {
        private FileStream _file = File.Create("forgets");

        public void Dispose()
        {
            _file?.Dispose();
            _file = null;
        }
    }

    public sealed class OnlyClears : System.IDisposable
    {
        private readonly List<FileStream> _files = new List<FileStream>();

        public void Add(string path) => _files.Add(File.Create(path));

        public void Dispose()
        {
            foreach (var file in _files)
            {
                file.Dispose();
            }

            _files.Clear();
        }
    }

    public sealed class DerivedOwner : BaseOwner
    {
        private readonly FileStream _index = File.Create("index");

        protected override void Dispose(bool disposing)
        {
            if (disposing)
            {
                _index.Dispose();
            }

            base.Dispose(disposing);
        }
    }

    public class BaseOwner : IDisposable
    {
        private readonly FileStream _file = File.Create("base");
        private bool _disposed;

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
                _file.Dispose();
            }

            _disposed = true;
        }
    }

    public sealed class Arrow : System.IDisposable
    {
        private readonly FileStream _file = File.Create("arrow");
        private readonly Dictionary<string, FileStream> _parts = new Dictionary<string, FileStream>();
        private readonly System.Lazy<TcpClient> _client = new System.Lazy<TcpClient>(() => new TcpClient());

        public void Add(string path) => _parts.Add(path, File.Create(path));

        public void Dispose()
        {
            _file.Dispose();

            foreach (var part in _parts.Values)
            {
                part.Dispose();
            }

            if (_client.IsValueCreated)
            {
                _client.Value.Dispose();
            }
        }
    }

    public sealed class Empty : System.IDisposable
    {
        public FileStream File { get; } = new FileStream("empty", FileMode.Create);

        public void Dispose()
        {
            File.Dispose();
        }
    }

    public partial class Split
    {
        private readonly FileStream _file = File.Create("split");
    }

    public partial class Split : System.ComponentModel.Component
    {
        private System.ComponentModel.IContainer components = null;

        protected override void Dispose(bool disposing)
        {
            if (disposing && (components != null))
            {
                components.Dispose();
            }

            if (disposing)
            {
                _file.Dispose();
            }

            base.Dispose(disposing);
        }
    }

    public sealed class Ticker : IDisposable
    {
        private readonly Timer _timer;
        private int _ticks;

        public Ticker()
        {
            _timer = new Timer(_ => _ticks++, null, 0, 1000);
        }

        public void Dispose()
        {
            _timer.Dispose();
        }
    }
}
