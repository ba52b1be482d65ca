// fix: DL102 DL201 DL202 DL206; language: 7.3
// Tabs, spaces before parentheses, braces on the same line, explicit types and no `private`.
using System;
using System.IO;
using System.Runtime.InteropServices;

namespace Fixes.MonoStyle {
	public class Spool : IDisposable {
		readonly FileStream file = File.Create ("spool");
		bool disposed;

		public string Head (string path)
		{
			if (path == null)
				return null;

			using (StreamReader reader = File.OpenText (path)) {
				return reader.ReadLine ();
			}
		}

		public void Copy (string path, bool twice)
		{
			using (FileStream source = File.OpenRead (path)) {
				for (int i = 0; i < 2; i++) {
					source.CopyTo (file);
				}
			}
		}

		public void Dispose ()
		{
			Dispose (true);
			GC.SuppressFinalize (this);
		}

		protected virtual void Dispose (bool disposing)
		{
			if (disposed)
				return;

			if (disposing)
				file.Dispose ();

			disposed = true;
		}
	}

	public class Font {
		System.IntPtr face = font_open ();

		~Font ()
		{
			font_close (face);
		}

		public int Height {
			get {
				int result = font_height (face);
				GC.KeepAlive (this);
				return result;
			}
		}

		public int Width {
			get {
				int result = font_height (face) / 2;
				GC.KeepAlive (this);
				return result;
			}
		}

		[DllImport ("font")] static extern System.IntPtr font_open ();
		[DllImport ("font")] static extern void font_close (System.IntPtr face);
		[DllImport ("font")] static extern int font_height (System.IntPtr face);
	}
}
