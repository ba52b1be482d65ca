// The properties that throw once their object is disposed. Most others only read a field, and go on working.
import type { Role, TypeRow } from "../row.ts";
import { each, role } from "./shorthand.ts";

function failing(type: string, properties: string, ...others: Role[]): TypeRow {
  return { type, members: each(properties.replace(/\S+/g, "get_$&"), role("failsAfterDispose", ...others)) };
}

export const failingGetterRows: readonly TypeRow[] = [
  failing("Microsoft.Win32.RegistryKey", "*"),
  failing("System.Buffers.IMemoryOwner`1", "Memory"),
  failing("System.Collections.Concurrent.BlockingCollection`1", "*"),
  failing("System.Data.Common.DbDataReader", "HasRows"),
  failing("System.Data.IDataRecord", "FieldCount Item"),
  failing(
    "System.Diagnostics.Process",
    "ExitCode ExitTime Handle HasExited Id MainModule Modules ProcessName Standard* StartTime Threads WorkingSet*",
  ),
  failing("System.Drawing.Icon", "Handle Height Size Width"),
  failing(
    "System.Drawing.Image",
    "Height HorizontalResolution PixelFormat RawFormat Size VerticalResolution Width",
    "worksWithoutSource",
  ),
  failing("System.IO.Compression.ZipArchive", "Entries"),
  failing("System.IO.Stream", "Length Position"),
  failing("System.IO.StreamReader", "EndOfStream"),
  failing("System.Net.HttpListener", "Prefixes"),
  failing("System.Net.Security.SslStream", "LocalCertificate RemoteCertificate SslProtocol"),
  failing("System.Net.Sockets.Socket", "Available LocalEndPoint RemoteEndPoint"),
  failing("System.Security.Cryptography.HashAlgorithm", "Hash"),
  failing("System.Security.Cryptography.X509Certificates.X509Certificate", "*"),
  failing("System.Security.SecureString", "Length"),
  failing("System.Threading.CancellationTokenSource", "Token"),
  failing("System.Threading.CountdownEvent", "WaitHandle"),
  failing("System.Threading.ManualResetEventSlim", "WaitHandle"),
  failing("System.Threading.SemaphoreSlim", "AvailableWaitHandle"),
  failing("System.Threading.ThreadLocal`1", "*"),
];
