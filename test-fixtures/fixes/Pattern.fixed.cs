// fix: DL301 DL302 DL303 DL304 DL305 DL306 DL307 DL309 DL310 DL401 DL402 DL405; language: 7.3
using System;
using System.IO;
using System.Runtime.InteropServices;

namespace Fixes.Pattern
{
    internal sealed class Leaf : IDisposable
    {
        private readonly FileStream _file = File.Create("leaf");

        public void Dispose() => _file.Dispose();
    }

    public class Extensible : IDisposable
    {
        private readonly StreamWriter _writer = File.CreateText("extensible");
        private bool _disposed;

        public virtual void Write(string text)
        {
            if (_disposed)
            {
                throw new ObjectDisposedException(GetType().Name);
            }

            _writer.Write(text);
        }

        /// <summary>Ends the file.</summary>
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
                // The trailer must come last.
                _writer.Write("end");
                _writer.Dispose();
            }

            _disposed = true;
        }
    }

    public sealed class Buffer : IDisposable
    {
        private readonly FileStream _file = File.Create("buffer");
        private IntPtr _block = Marshal.AllocHGlobal(64);
        private bool _disposed;

        public byte First()
        {
            if (_disposed)
            {
                throw new ObjectDisposedException(GetType().Name);
            }

            var result = Marshal.ReadByte(_block);
            GC.KeepAlive(this);
            return result;
        }

        public void Dispose()
        {
            Dispose(true);
            GC.SuppressFinalize(this);
        }

        private void Dispose(bool disposing)
        {
            if (_disposed)
            {
                return;
            }

            if (disposing)
            {
                _file.Dispose();
            }

            if (_block != IntPtr.Zero)
            {
                Marshal.FreeHGlobal(_block);
                _block = IntPtr.Zero;
            }

            _disposed = true;
        }

        ~Buffer()
        {
            Dispose(false);
        }
    }

    public sealed class NeverFreed : IDisposable
    {
        private IntPtr _block = Marshal.AllocHGlobal(64);

        public void Dispose()
        {
            Dispose(true);
            GC.SuppressFinalize(this);
        }

        private void Dispose(bool disposing)
        {
            if (_block != IntPtr.Zero)
            {
                Marshal.FreeHGlobal(_block);
                _block = IntPtr.Zero;
            }
        }

        ~NeverFreed()
        {
            Dispose(false);
        }
    }

    public class UnderDisposing : IDisposable
    {
        private readonly FileStream _file = File.Create("under");
        private IntPtr _block = Marshal.AllocHGlobal(64);

        public void Dispose()
        {
            Dispose(true);
            GC.SuppressFinalize(this);
        }

        protected virtual void Dispose(bool disposing)
        {
            if (disposing)
            {
                _file.Dispose();
            }

            // Null is fine here.
            Marshal.FreeHGlobal(_block);
            _block = IntPtr.Zero;
        }

        ~UnderDisposing()
        {
            Dispose(false);
        }
    }

    public class Wrong : IDisposable
    {
        private readonly StreamWriter _writer = File.CreateText("wrong");
        private IntPtr _block = Marshal.AllocHGlobal(64);

        ~Wrong() => Dispose(false);

        public void Dispose()
        {
            Dispose(true);
            GC.SuppressFinalize(this);
        }

        protected virtual void Dispose(bool disposing)
        {
            if (disposing)
            {
                _writer.Flush();
                _writer.Dispose();
            }

            Marshal.FreeHGlobal(_block);
            _block = IntPtr.Zero;
        }
    }

    public sealed class Swapped : IDisposable
    {
        private IntPtr _block = Marshal.AllocHGlobal(64);

        ~Swapped() => Dispose(true);

        public void Dispose()
        {
            Dispose(false);
            GC.SuppressFinalize(this);
        }

        private void Dispose(bool disposing)
        {
            if (disposing)
            {
                Console.WriteLine("disposed");
            }

            Marshal.FreeHGlobal(_block);
            _block = IntPtr.Zero;
        }
    }

    public class SkipsBase : Wrong
    {
        private readonly FileStream _file = File.Create("skips");

        protected override void Dispose(bool disposing)
        {
            if (!disposing)
            {
                base.Dispose(disposing);
                return;
            }

            _file.Dispose();
            base.Dispose(disposing);
        }
    }

    public class BaseUnderDisposing : Wrong
    {
        private readonly FileStream _file = File.Create("skips");

        protected override void Dispose(bool disposing)
        {
            if (disposing)
            {
                _file.Dispose();
            }

            base.Dispose(disposing);
        }
    }

    public class Private : IDisposable
    {
        private readonly FileStream _file = File.Create("private");

        public virtual long Length => _file.Length;

        public void Dispose()
        {
            Dispose(true);
            GC.SuppressFinalize(this);
        }

        protected virtual void Dispose(bool disposing)
        {
            if (disposing)
            {
                _file.Dispose();
            }
        }
    }

    public class AlwaysReturns : IAsyncDisposable
    {
        public virtual System.Threading.Tasks.ValueTask DisposeAsync()
        {
            GC.SuppressFinalize(this);

            try
            {
                return default;
            }
            finally
            {
                Console.WriteLine("disposed");
            }
        }
    }

    public sealed class NoInterface : IDisposable
    {
        private readonly FileStream _file = File.Create("none");

        public void Dispose()
        {
            _file.Dispose();
        }
    }

    public sealed class Pinned : IDisposable
    {
        private GCHandle _pin = GCHandle.Alloc(new byte[8], GCHandleType.Pinned);
        private IntPtr _block = Marshal.AllocHGlobal(64);

        ~Pinned() => Release();

        public void Dispose()
        {
            Release();
            GC.SuppressFinalize(this);
        }

        private void Release()
        {
            if (_pin.IsAllocated)
            {
                _pin.Free();
            }

            if (_block != IntPtr.Zero)
            {
                Marshal.FreeHGlobal(_block);
                _block = IntPtr.Zero;
            }
        }
    }

    public sealed class ManagedOnly : IDisposable
    {
        private readonly StreamWriter _writer = File.CreateText("managed");

        public void Dispose()
        {
            _writer.Dispose();
        }
    }

    public sealed class SharedHelper : IDisposable
    {
        private readonly StreamWriter _writer = File.CreateText("shared");
        private IntPtr _block = Marshal.AllocHGlobal(64);
        private bool _disposed;

        ~SharedHelper()
        {
            Dispose(false);
        }

        public void Dispose()
        {
            Dispose(true);
            GC.SuppressFinalize(this);
        }

        private void Dispose(bool disposing)
        {
            if (_disposed)
            {
                return;
            }

            Release(disposing);

            _disposed = true;
        }

        private void Release(bool disposing)
        {
            if (disposing)
            {
                _writer.Dispose();
            }

            Marshal.FreeHGlobal(_block);
            _block = IntPtr.Zero;
        }
    }

    public sealed class FinalizerOnly : IDisposable
    {
        private readonly StreamWriter _writer = File.CreateText("only");
        private readonly IntPtr _block = Marshal.AllocHGlobal(64);
        private bool _disposed;

        ~FinalizerOnly()
        {
            Dispose(false);
        }

        public void Dispose()
        {
            Dispose(true);
            GC.SuppressFinalize(this);
        }

        private void Dispose(bool disposing)
        {
            if (_disposed)
            {
                return;
            }

            if (disposing)
            {
                _writer.Dispose();
            }

            Marshal.FreeHGlobal(_block);

            _disposed = true;
        }
    }

    public sealed class Idle
    {
        public int Value { get; set; }
    }

    public sealed class Settings : IDisposable
    {
        private string _theme = "dark";
        private bool _disposed;

        public void Dispose()
        {
            if (_disposed)
            {
                return;
            }

            // Others read this file.
            File.WriteAllText("theme", _theme);

            _disposed = true;
        }
    }

    public sealed class Checked : IDisposable
    {
        private readonly FileStream _file = File.Create("checked");
        private bool _disposed;

        public void Write(byte value)
        {
            if (_disposed)
            {
                throw new ObjectDisposedException(GetType().Name);
            }

            _file.WriteByte(value);
        }

        public void Dispose()
        {
            _disposed = true;
            _file.Dispose();
        }
    }
}
