// What an undisposed object keeps, so that a message can say what follows from the leak.
import type { TypeRow } from "../row.ts";
import { holding } from "./shorthand.ts";

const CRYPTOGRAPHY = "System.Security.Cryptography";

export const contentRows: readonly TypeRow[] = [
  { type: "System.Threading.CancellationTokenSource", gathers: "callbacks" },
  { type: "System.Threading.ReaderWriterLockSlim", gathers: "waits" },
  { type: "System.Collections.Generic.IEnumerator`1", gathers: "iteration" },
  { type: "System.Collections.Generic.IAsyncEnumerator`1", gathers: "iteration" },
  ...holding("file", "System.IO", "FileStream MemoryMappedFiles.MemoryMappedFile"),
  ...holding("file", "Microsoft.Win32.SafeHandles", "SafeFileHandle"),
  ...holding("mapping", "System.IO.MemoryMappedFiles", "MemoryMappedViewAccessor MemoryMappedViewStream"),
  ...holding("watch", "System.IO", "FileSystemWatcher"),
  ...holding("pipe", "System.IO.Pipes", "PipeStream"),
  ...holding("socket", "System.Net.Sockets", "NetworkStream Socket TcpClient TcpListener UdpClient"),
  ...holding("socket", "System.Net", "HttpListener NetworkInformation.Ping WebSockets.WebSocket"),
  ...holding("connectionPool", "System.Net", "Http.HttpMessageHandler Http.HttpMessageInvoker Mail.SmtpClient"),
  ...holding("response", "System.Net", "Http.HttpResponseMessage WebResponse"),
  ...holding("databaseConnection", "System.Data", "IDbConnection"),
  ...holding("query", "System.Data", "IDataReader"),
  ...holding("statement", "System.Data", "IDbCommand"),
  ...holding("transaction", "System", "Data.IDbTransaction Transactions.TransactionScope"),
  ...holding("process", "System.Diagnostics", "Process"),
  ...holding("systemHandle", "System", "Runtime.InteropServices.SafeHandle Threading.WaitHandle"),
  ...holding("systemHandle", "System.Security.Principal", "WindowsIdentity"),
  ...holding(
    "systemHandle",
    "System",
    "Diagnostics.PerformanceCounter Security.Cryptography.X509Certificates.X509Store",
  ),
  ...holding("systemHandle", "Microsoft.Win32", "RegistryKey"),
  ...holding("timer", "System", "Threading.PeriodicTimer Threading.Timer Timers.Timer Windows.Forms.Timer"),
  ...holding("cancellation", "System.Threading", "CancellationTokenSource"),
  ...holding(
    "key",
    CRYPTOGRAPHY,
    "AsymmetricAlgorithm DeriveBytes ICryptoTransform SymmetricAlgorithm X509Certificates.X509Certificate",
  ),
  ...holding("nativeState", CRYPTOGRAPHY, "HashAlgorithm IncrementalHash X509Certificates.X509Chain"),
  ...holding("nativeState", "System", "Management.ManagementObjectCollection Net.Sockets.SocketAsyncEventArgs"),
  ...holding("nativeState", "System.IO.Compression", "BrotliStream DeflateStream GZipStream ZLibStream"),
  ...holding("entries", "System.Threading", "ThreadLocal`1"),
  ...holding("entries", "Microsoft.Extensions.Caching.Memory", "MemoryCache"),
  ...holding("pooledMemory", "System", "Buffers.IMemoryOwner`1 Text.Json.JsonDocument"),
  ...holding("pixels", "System", "Drawing.Image Windows.Forms.ImageList"),
  ...holding(
    "drawingHandle",
    "System.Drawing",
    `Brush Font FontFamily Graphics Icon Pen Region StringFormat Drawing2D.CustomLineCap
     Drawing2D.GraphicsPath Drawing2D.Matrix Imaging.ImageAttributes`,
  ),
  ...holding("window", "System.Windows.Forms", "Control ToolTip"),
  ...holding(
    "services",
    "Microsoft.Extensions",
    "DependencyInjection.IServiceScope DependencyInjection.ServiceProvider Hosting.IHost",
  ),
];
