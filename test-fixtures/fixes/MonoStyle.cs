// fix: DL102 DL201 DL202 DL206; language: 7.3
// Tabs, spaces before parentheses, braces on the same line, explicit types and no `private`.
using System.IO;
using System.Runtime.InteropServices;

namespace Fixes.MonoStyle {
	public class Spool {
		readonly FileStream file = File.Create ("spool");

		public string Head (string path)
		{
			if (path == null)
				return null;

			return File.OpenText (path).ReadLine ();
		}

		public void Copy (string path, bool twice)
		{
			FileStream source = File.OpenRead (path);
			for (int i = 0; i < 2; i++) {
				source.CopyTo (file);
			}
		}
	}

	public class Font {
		System.IntPtr face = font_open ();

		~Font ()
		{
			font_close (face);
		}

		public int Height {
			get { return font_height (face); }
		}

		public int Width => font_height (face) / 2;

		[DllImport ("font")] static extern System.IntPtr font_open ();
		[DllImport ("font")] static extern void font_close (System.IntPtr face);
		[DllImport ("font")] static extern int font_height (System.IntPtr face);
	}
}
