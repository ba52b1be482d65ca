// Streams, readers and writers, files, pipes and archives.
import type { MemberRow, TypeRow } from "../row.ts";
import {
  BORROWS,
  each,
  FRESH,
  FRESH_HARMLESS,
  FRESH_LIGHTWEIGHT,
  fromPackage,
  MAY_KEEP,
  needs,
  role,
  TAKES_OVER,
  takes,
  types,
  UNOWNED,
  viewOf,
  WORKS_AFTER_DISPOSE,
  withTrait,
  wraps,
} from "./shorthand.ts";

const IO = "System.IO";
const FLUSHES: MemberRow = role("flushes");
/** A reader or a writer that is given a path opens the file itself. */
const OPENS_FILE: MemberRow = { having: ["path"], resultIs: "heavy" };

const DELETE_ON_CLOSE = 0x4000000;
const MAY_DELETE: MemberRow = { deletesWith: { parameter: "options", flag: DELETE_ON_CLOSE } };
const SHARE_NONE = 0;
const MAY_EXCLUDE: MemberRow = { excludesWith: { parameter: "share", is: SHARE_NONE } };

export const ioRows: readonly TypeRow[] = [
  ...withTrait(
    "throwsAfterDispose",
    IO,
    `BinaryReader BinaryWriter Stream TextReader TextWriter UnmanagedMemoryAccessor Compression.ZipArchive
     MemoryMappedFiles.MemoryMappedFile`,
  ),
  ...withTrait("passive", IO, "Stream TextReader TextWriter"),
  ...withTrait("hasNullObject", IO, "BinaryWriter Stream TextReader TextWriter"),
  ...withTrait("emptyDispose", IO, "Stream TextReader TextWriter"),
  ...withTrait("harmless", IO, "MemoryStream StringReader StringWriter UnmanagedMemoryAccessor UnmanagedMemoryStream"),
  ...withTrait("disposalDoesIo", IO, "BufferedStream FileStream StreamWriter"),
  {
    type: "System.IO.Stream",
    members: {
      "Flush*": FLUSHES,
      ...each("CopyTo* Read*", role("reads")),
      ...each("get_CanRead get_CanSeek get_CanTimeout get_CanWrite", WORKS_AFTER_DISPOSE),
      Synchronized: { ...FRESH_HARMLESS, ...wraps("stream") },
      // The callback finds the stream in the state, and goes on with it.
      ...each("BeginRead BeginWrite", takes("state", "unknown")),
    },
  },
  {
    type: "System.IO.MemoryStream",
    members: {
      "Flush*": WORKS_AFTER_DISPOSE,
      ...each("GetBuffer ToArray TryGetBuffer", role("worksAfterDispose", "givesWrittenData")),
    },
  },
  {
    type: "System.IO.File",
    members: {
      "ReadLines*": role("opensWhileWalked"),
      Create: MAY_DELETE,
      Open: MAY_EXCLUDE,
      OpenHandle: [MAY_DELETE, MAY_EXCLUDE],
    },
  },
  { type: "System.IO.FileInfo", members: { Open: MAY_EXCLUDE } },
  { type: "System.IO.FileSystemAclExtensions", members: { Create: { having: ["fileInfo"], ...FRESH } } },
  { type: "System.IO.UnmanagedMemoryStream", members: { ".ctor": needs("buffer pointer") } },
  { type: "System.IO.UnmanagedMemoryAccessor", members: { ".ctor": needs("buffer") } },
  {
    type: "System.IO.FileStream",
    members: {
      ".ctor": [{ having: ["ownsHandle"], ...takes("handle", "unknown") }, wraps("handle"), MAY_DELETE, MAY_EXCLUDE],
      Lock: role("locks"),
      Unlock: role("unlocks"),
      ...each("get_IsAsync get_Name", WORKS_AFTER_DISPOSE),
      get_SafeFileHandle: { ...viewOf("receiver"), ...role("givesOwnHandle") },
    },
  },
  // It buffers writes too, but nothing tells a stream that is written from one that is read.
  { type: "System.IO.BufferedStream", traits: ["reader"], members: { ".ctor": wraps("stream") } },

  { type: "System.IO.TextReader", members: { Synchronized: { ...FRESH_HARMLESS, ...wraps("reader") } } },
  {
    type: "System.IO.TextWriter",
    members: {
      "Flush*": FLUSHES,
      "Write*": BORROWS,
      ...each("CreateBroadcasting Synchronized", { ...FRESH_HARMLESS, ...wraps("*") }),
      ...each("get_Encoding get_FormatProvider get_NewLine", WORKS_AFTER_DISPOSE),
    },
  },
  {
    type: "System.IO.StringWriter",
    traits: ["readableAfterDispose"],
    members: each("Flush* GetStringBuilder", WORKS_AFTER_DISPOSE),
  },
  {
    type: "System.IO.StreamReader",
    traits: ["reader"],
    members: {
      ".ctor": [OPENS_FILE, wraps("stream", "leaveOpen")],
      ...each("DiscardBufferedData get_CurrentEncoding", WORKS_AFTER_DISPOSE),
    },
  },
  {
    type: "System.IO.StreamWriter",
    traits: ["writer"],
    members: {
      ".ctor": [OPENS_FILE, wraps("stream", "leaveOpen")],
      set_AutoFlush: FLUSHES,
      get_AutoFlush: WORKS_AFTER_DISPOSE,
    },
  },
  { type: "System.IO.BinaryReader", traits: ["reader"], members: { ".ctor": wraps("input", "leaveOpen") } },
  // It writes straight through, so unlike a StreamWriter it loses nothing without a flush.
  {
    type: "System.IO.BinaryWriter",
    traits: ["reader"],
    members: { ".ctor": wraps("output", "leaveOpen"), Flush: FLUSHES },
  },
  ...types(IO, "BinaryReader BinaryWriter StreamReader StreamWriter", {
    get_BaseStream: { ...UNOWNED, ...role("givesOwnHandle") },
  }),
  // That of a BinaryWriter flushes first.
  ...types(IO, "BinaryReader StreamReader StreamWriter", { get_BaseStream: WORKS_AFTER_DISPOSE }),
  // It inherits TextWriter's empty Dispose, and so leaves its writer open; only Close closes that.
  {
    type: "System.CodeDom.Compiler.IndentedTextWriter",
    traits: ["harmless"],
    members: { ".ctor": takes("writer", "unknown") },
  },
  { type: "System.Text.Encoding", members: { CreateTranscodingStream: wraps("innerStream", "leaveOpen") } },
  {
    type: "System.Console",
    members: {
      // Disposing these streams leaves the process's standard handles open.
      "OpenStandard*": FRESH_HARMLESS,
      ...each("SetError SetIn SetOut", TAKES_OVER),
      "Write*": BORROWS,
    },
  },

  ...types(IO, "File FileInfo", {
    ...each("AppendText CreateText OpenText", { ...FRESH, resultIs: "heavy" }),
    ...each("Create Open OpenRead OpenWrite", FRESH),
  }),
  { type: "System.IO.FileSystemWatcher", members: { "get_*": WORKS_AFTER_DISPOSE } },
  {
    type: "System.IO.IsolatedStorage.IsolatedStorageFile",
    traits: ["lightweight"],
    members: each("CreateFile GetMachineStore* GetStore GetUserStore* OpenFile", FRESH),
  },
  { type: "System.IO.IsolatedStorage.IsolatedStorageFileStream", members: { ".ctor": BORROWS } },
  {
    type: "System.IO.MemoryMappedFiles.MemoryMappedFile",
    members: {
      CreateFromFile: wraps("fileHandle fileStream", "leaveOpen"),
      ...each("CreateNew CreateOrOpen", role("publishesName")),
      // A view stays valid after its mapping is disposed.
      "CreateView*": FRESH,
    },
  },
  ...types("System.IO.Pipes", "AnonymousPipeClientStream NamedPipeClientStream NamedPipeServerStream", {
    ".ctor": wraps("safePipeHandle"),
  }),
  {
    type: "System.IO.Pipes.AnonymousPipeServerStream",
    members: { ".ctor": wraps("serverSafePipeHandle clientSafePipeHandle") },
  },
  {
    type: "System.IO.Pipes.PipeStream",
    members: { BeginWaitForConnection: MAY_KEEP, get_IsConnected: WORKS_AFTER_DISPOSE },
  },
  { type: "System.IO.Pipes.AnonymousPipeServerStream", members: { GetClientHandleAsString: WORKS_AFTER_DISPOSE } },
  // Completing the reader or the writer disposes its stream, and the other way round.
  ...types("System.IO.Pipelines", "PipeReader PipeWriter", { Create: takes("stream", "unknown"), AsStream: UNOWNED }),
  {
    type: "System.IO.Ports.SerialPort",
    members: {
      ".ctor": { having: ["container"], ...UNOWNED },
      Open: role("reopens"),
      ...each("get_* set_*", WORKS_AFTER_DISPOSE),
    },
  },
  {
    type: "Microsoft.VisualBasic.FileIO.TextFieldParser",
    traits: ["reader"],
    members: { ".ctor": [OPENS_FILE, wraps("reader stream", "leaveOpen")] },
  },

  ...types("System.IO.Compression", "BrotliStream DeflateStream GZipStream ZLibStream ZipArchive", {
    ".ctor": wraps("stream", "leaveOpen"),
  }),
  ...withTrait(
    "disposalDoesIo",
    "System.IO.Compression",
    "BrotliStream DeflateStream GZipStream ZLibStream ZipArchive",
  ),
  {
    type: "System.IO.Compression.ZipArchive",
    members: {
      // Without a mode it only reads, and has nothing to finish.
      ".ctor": { lacking: ["mode"], resultIs: "lightweight" },
      CreateAsync: wraps("stream", "leaveOpen"),
      ...each("CreateEntry GetEntry get_Entries", viewOf("receiver")),
    },
  },
  {
    type: "System.IO.Compression.ZipArchiveEntry",
    traits: ["viewsDocument"],
    members: { "Open*": { ...FRESH, resultIs: "moderate" }, "get_*": WORKS_AFTER_DISPOSE },
  },
  {
    type: "System.Formats.Tar.TarReader",
    traits: ["reader"],
    members: { ".ctor": wraps("archiveStream", "leaveOpen") },
  },
  {
    type: "System.Formats.Tar.TarWriter",
    traits: ["disposalDoesIo"],
    members: { ".ctor": wraps("archiveStream", "leaveOpen") },
  },
  { type: "System.IO.Packaging.Package", members: { Open: needs("stream") } },
  { type: "System.IO.Packaging.PackagePart", members: { GetStream: FRESH_LIGHTWEIGHT } },

  ...fromPackage("Microsoft.IO.RecyclableMemoryStream", [
    { type: "Microsoft.IO.RecyclableMemoryStreamManager", members: { GetStream: { ...FRESH, resultIs: "heavy" } } },
  ]),
];
