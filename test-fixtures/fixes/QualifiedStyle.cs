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

  public class Journal
  {
    private readonly FileStream file = File.Create("journal");

    private readonly Random dice = new Random();

    #region Writing

    public void Write(string path)
    {
      if (path == null) return;
      var source = File.OpenRead(path);
      source.CopyTo(this.file);
      this.Flush();
    }

    public void Flush() => this.file.Flush();

    #endregion
  }
}
