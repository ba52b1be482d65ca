// fix: DL206 DL307
using System.Runtime.InteropServices;

namespace Fixes.Documented;

/// <summary>A page of memory with a file behind it.</summary>
public class Page
{
    private readonly FileStream m_file = File.Create("page");
    private nint m_memory = Marshal.AllocHGlobal(4096);

    /// <summary>The first byte.</summary>
    public byte First => Marshal.ReadByte(m_memory);
}
