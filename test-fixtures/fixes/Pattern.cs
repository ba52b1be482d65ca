// fix: DL301 DL302 DL303 DL304 DL305 DL306 DL307 DL309 DL310 DL401 DL402 DL405; language: 7.3
using System;
using System.IO;
using System.Runtime.InteropServices;

namespace Fixes.Pattern
{
    internal class Leaf : IDisposable
    {
        private readonly FileStream _file = File.Create("leaf");

        public void Dispose() => _file.Dispose();
    }

    public class Extensible : IDisposable
    {
        private readonly StreamWriter _writer = File.CreateText("extensible");

        public virtual void Write(string text) => _writer.Write(text);

        /// <summary>Ends the file.</summary>
        public void Dispose()
        {
            // The trailer must come last.
            _writer.Write("end");
            _writer.Dispose();
        }
    }

    public sealed class Buffer : IDisposable
    {
        private readonly FileStream _file = File.Create("buffer");
        private IntPtr _block = Marshal.AllocHGlobal(64);

        public byte First()
        {
            return Marshal.ReadByte(_block);
        }

        public void Dispose()
        {
            _file.Dispose();
            if (_block != IntPtr.Zero)
            {
                Marshal.FreeHGlobal(_block);
                _block = IntPtr.Zero;
            }
        }
    }

    public sealed class NeverFreed
    {
        private readonly IntPtr _block = Marshal.AllocHGlobal(64);
    }

    public class UnderDisposing : IDisposable
    {
        private readonly FileStream _file = File.Create("under");
        private IntPtr _block = Marshal.AllocHGlobal(64);

        public void Dispose()
        {
            Dispose(true);
        }

        protected virtual void Dispose(bool disposing)
        {
            if (disposing)
            {
                _file.Dispose();

                // Null is fine here.
                Marshal.FreeHGlobal(_block);
                _block = IntPtr.Zero;
            }
        }
    }

    public class Wrong : IDisposable
    {
        private readonly StreamWriter _writer = File.CreateText("wrong");
        private IntPtr _block = Marshal.AllocHGlobal(64);

        ~Wrong() => Dispose(false);

        public void Dispose() => Dispose(true);

        protected virtual void Dispose(bool disposing)
        {
            _writer.Flush();
            if (disposing)
            {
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
                return;
            }

            _file.Dispose();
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
                base.Dispose(disposing);
            }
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

        private void Dispose(bool disposing)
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

    public sealed class NoInterface
    {
        private readonly FileStream _file = File.Create("none");

        public void Dispose()
        {
            _file.Dispose();
            GC.SuppressFinalize(this);
        }
    }

    public sealed class Pinned : IDisposable
    {
        private readonly GCHandle _pin = GCHandle.Alloc(new byte[8], GCHandleType.Pinned);
        private readonly IntPtr _block = Marshal.AllocHGlobal(64);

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

            Marshal.FreeHGlobal(_block);
        }
    }

    public sealed class ManagedOnly : IDisposable
    {
        private readonly StreamWriter _writer = File.CreateText("managed");

        ~ManagedOnly()
        {
            Dispose();
        }

        public void Dispose()
        {
            _writer.Dispose();
            GC.SuppressFinalize(this);
        }
    }

    public sealed class SharedHelper : IDisposable
    {
        private readonly StreamWriter _writer = File.CreateText("shared");
        private IntPtr _block = Marshal.AllocHGlobal(64);

        ~SharedHelper()
        {
            Release();
        }

        public void Dispose()
        {
            Release();
            GC.SuppressFinalize(this);
        }

        private void Release()
        {
            _writer.Dispose();
            Marshal.FreeHGlobal(_block);
            _block = IntPtr.Zero;
        }
    }

    public sealed class FinalizerOnly
    {
        private readonly StreamWriter _writer = File.CreateText("only");
        private readonly IntPtr _block = Marshal.AllocHGlobal(64);

        ~FinalizerOnly()
        {
            _writer.Dispose();
            Marshal.FreeHGlobal(_block);
        }
    }

    public sealed class Idle
    {
        public int Value { get; set; }

        /// <summary>Does nothing.</summary>
        ~Idle()
        {
        }
    }

    public sealed class Settings
    {
        private string _theme = "dark";

        ~Settings()
        {
            // Others read this file.
            File.WriteAllText("theme", _theme);
        }
    }

    public sealed class Checked : IDisposable
    {
        private readonly FileStream _file = File.Create("checked");
        private bool _disposed;

        public void Write(byte value) => _file.WriteByte(value);

        public void Dispose()
        {
            _disposed = true;
            _file.Dispose();
        }
    }
}
