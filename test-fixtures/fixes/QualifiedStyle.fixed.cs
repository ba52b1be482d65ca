// fix: DL201 DL206; language: 7.3
// Two spaces, `this.` before members, directives inside the namespace, and a `Random` that is not the framework's.
namespace Fixes.QualifiedStyle.Dice
{
  public class Random
  {
  }
}

namespace Fixes.QualifiedStyle
{
  using System.IO;
  using Dice;

  public class Journal : System.IDisposable
  {
    private readonly FileStream file = File.Create("journal");

    private readonly Random dice = new Random();

    private bool disposed;

    #region Writing

    public void Write(string path)
    {
      if (path == null) return;
      using (var source = File.OpenRead(path))
      {
        source.CopyTo(this.file);
      }

      this.Flush();
    }

    public void Flush() => this.file.Flush();

    #endregion

    public void Dispose()
    {
      this.Dispose(true);
      System.GC.SuppressFinalize(this);
    }

    protected virtual void Dispose(bool disposing)
    {
      if (this.disposed) return;

      if (disposing) this.file.Dispose();

      this.disposed = true;
    }
  }
}
