// fix: DL206 DL307
using System.Runtime.InteropServices;

namespace Fixes.Documented;

/// <summary>A page of memory with a file behind it.</summary>
public class Page : IDisposable
{
    private readonly FileStream m_file = File.Create("page");
    private nint m_memory = Marshal.AllocHGlobal(4096);
    private bool m_disposed;

    /// <summary>The first byte.</summary>
    public byte First
    {
        get
        {
            var result = Marshal.ReadByte(m_memory);
            GC.KeepAlive(this);
            return result;
        }
    }

    /// <inheritdoc/>
    public void Dispose()
    {
        Dispose(true);
        GC.SuppressFinalize(this);
    }

    /// <summary>
    /// Releases the resources that this instance holds.
    /// </summary>
    /// <param name="disposing">Whether to release managed resources too, which a finalizer must not.</param>
    protected virtual void Dispose(bool disposing)
    {
        if (m_disposed)
        {
            return;
        }

        if (disposing)
        {
            m_file.Dispose();
        }

        if (m_memory != 0)
        {
            Marshal.FreeHGlobal(m_memory);
            m_memory = 0;
        }

        m_disposed = true;
    }

    /// <summary>
    /// Releases the unmanaged resources if the instance was never disposed.
    /// </summary>
    ~Page()
    {
        Dispose(false);
    }
}
