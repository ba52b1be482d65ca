// What matters in a finalizer, and what keeps an object alive for longer than its author meant.
import type { TypeRow } from "../row.ts";
import { each, fromPackage, role, types, withTrait } from "./shorthand.ts";

export type FinalizationRole =
  /** Waits for another thread, for input or for time to pass, unless it is given a timeout of zero. */
  | "blocks"
  | "takesLock"
  /** Writes data that someone expects to find later. */
  | "savesData"
  /** Adds to or takes from the number that its `ref` argument names. */
  | "counts"
  /** Takes one from that number. */
  | "countsDown"
  /** Tells the developer something, and has no part in the program's work. */
  | "diagnoses"
  /** Gives back something that the collector cannot: a file on disk, a process, a COM reference. */
  | "releasesExternal"
  | "reregistersFinalizer"
  /** Calls `GC.SuppressFinalize` for its receiver. */
  | "endsFinalization"
  | "forcesCollection"
  /** An event accessor that does not keep the handler's target alive. */
  | "subscribesWeakly"
  /** A container keeps one object of each type argument for as long as the program runs. */
  | "registersSingleton"
  /** Keeps its argument until the program ends: the main window. */
  | "runsUntilExit"
  /** Adds a handler for the end of the process or for uncaught exceptions, which an application does once as it starts. */
  | "watchesProcess"
  /** Sets a timer going, or with `false` or an infinite time stops it. */
  | "switchesTimer"
  | "stopsTimer"
  /** With `false`, the timer fires once only. */
  | "setsRepetition";

export type FinalizationTrait =
  | "livesAsLongAsProcess"
  /** Its handle has a critical finalizer, which runs after those of ordinary objects that died with it. */
  | "finalizedLast"
  /** It hands out spans, which do not keep it alive, so no finalizer may free its memory. */
  | "lendsUntrackedMemory"
  /** Takes its callback and its period when it is created. */
  | "callbackTimer"
  /** Takes its callbacks through an event, and is held by the runtime from its start until it is stopped. */
  | "eventTimer";

const THREADING = "System.Threading";
const INTEROP = "System.Runtime.InteropServices";
const EXTENSIONS = "Microsoft.Extensions";
const BLOCKS = role("blocks");
const SAVES = role("savesData");
const DIAGNOSES = role("diagnoses");
const RELEASES = role("releasesExternal");
const LOCKS = role("takesLock");

export const finalizationRows: readonly TypeRow[] = [
  {
    type: "System.GC",
    members: {
      Collect: role("forcesCollection"),
      ReRegisterForFinalize: role("reregistersFinalizer"),
      RemoveMemoryPressure: RELEASES,
    },
  },

  ...withTrait(
    "emptyDispose",
    "System",
    `ComponentModel.BackgroundWorker Data.Common.DbBatch Diagnostics.Activity IO.Enumeration.FileSystemEnumerator\`1
     Security.Principal.WindowsIdentity Threading.HostExecutionContext`,
  ),
  ...withTrait(
    "emptyDispose",
    "System.Security.Cryptography",
    "CompositeMLDsa ECDiffieHellmanPublicKey MLDsa MLKem SlhDsa ToBase64Transform",
  ),

  { type: `${THREADING}.Thread`, members: { Join: BLOCKS, Sleep: role("blocks", "sleeps") } },
  { type: `${THREADING}.WaitHandle`, members: each("SignalAndWait Wait*", BLOCKS) },
  ...types(THREADING, "CountdownEvent ManualResetEventSlim Monitor SemaphoreSlim", { Wait: BLOCKS }),
  { type: `${THREADING}.Barrier`, members: { SignalAndWait: BLOCKS } },
  { type: `${THREADING}.SpinWait`, members: { SpinUntil: BLOCKS } },
  { type: `${THREADING}.SynchronizationContext`, members: { Send: BLOCKS } },
  { type: `${THREADING}.Tasks.Task`, members: { WaitAny: BLOCKS } },
  { type: "System.Collections.Concurrent.BlockingCollection`1", members: { Take: BLOCKS } },
  { type: "System.Diagnostics.Process", members: { WaitForExit: BLOCKS, Kill: RELEASES } },
  { type: "System.Console", members: each("Read ReadKey ReadLine", BLOCKS) },
  { type: "System.Windows.Forms.Control", members: { Invoke: BLOCKS } },
  { type: "System.Windows.Forms.NativeWindow", members: each("DestroyHandle ReleaseHandle", role("endsFinalization")) },
  { type: "System.Windows.Forms.MessageBox", members: { Show: BLOCKS } },
  { type: "System.Windows.Threading.Dispatcher", members: { Invoke: BLOCKS } },
  ...types(THREADING, "Lock Monitor ReaderWriterLockSlim", { "Enter*": LOCKS }),

  {
    type: "System.IO.File",
    members: { ...each("Append* Copy Create* Move OpenWrite Replace Write*", SAVES), Delete: RELEASES },
  },
  ...types("System.IO", "Directory FileSystemInfo", { Delete: RELEASES }),
  ...types("System.IO", "BinaryWriter Stream StreamWriter", each("Flush* Write*", SAVES)),
  { type: "System.IO.StreamWriter", members: { ".ctor": SAVES } },
  ...types("System.Xml", "XmlDocument Linq.XDocument Linq.XElement", { Save: SAVES }),
  { type: "System.Configuration.SettingsBase", members: { Save: SAVES } },
  { type: "System.Data.IDbCommand", members: { ExecuteNonQuery: SAVES } },
  { type: "System.Data.IDbTransaction", members: { Commit: SAVES } },
  ...fromPackage("Microsoft.EntityFrameworkCore", [
    { type: "Microsoft.EntityFrameworkCore.DbContext", members: { "SaveChanges*": SAVES } },
  ]),
  {
    type: `${THREADING}.Interlocked`,
    members: { ...each("Add Increment", role("counts")), Decrement: role("counts", "countsDown") },
  },

  ...types("System.Diagnostics", "Debug Debugger Trace TraceSource Tracing.EventSource", { "*": DIAGNOSES }),
  ...types("System.Diagnostics", "Debug Trace", each("Assert Fail", role("diagnoses", "asserts"))),
  ...types(`${EXTENSIONS}.Logging`, "ILogger LoggerExtensions", { "Log*": DIAGNOSES }),
  { type: "System.Environment", members: { FailFast: DIAGNOSES } },

  { type: `${INTEROP}.Marshal`, members: each("DestroyStructure FinalReleaseComObject Release*", RELEASES) },
  { type: `${INTEROP}.SafeHandle`, members: { DangerousRelease: RELEASES } },
  { type: `${INTEROP}.SafeBuffer`, members: { ReleasePointer: RELEASES } },
  { type: "System.Buffers.MemoryHandle", members: { Dispose: RELEASES } },
  { type: "System.Runtime.DependentHandle", members: { Dispose: RELEASES } },
  ...types(INTEROP, "GCHandle`1 PinnedGCHandle`1 WeakGCHandle`1", { Dispose: RELEASES }),
  ...withTrait("finalizedLast", INTEROP, "CriticalHandle SafeHandle"),
  ...withTrait("finalizedLast", "System", "IO.FileStream Threading.WaitHandle"),
  { type: "System.Buffers.MemoryManager`1", traits: ["lendsUntrackedMemory"] },

  ...withTrait(
    "livesAsLongAsProcess",
    "System",
    "AppDomain ServiceProcess.ServiceBase Web.HttpApplication Web.IHttpModule Windows.Forms.ApplicationContext",
  ),
  ...withTrait("livesAsLongAsProcess", `${EXTENSIONS}.Hosting`, "IHostedService IHostLifetime"),
  { type: "System.AppDomain", members: each("add_ProcessExit add_UnhandledException", role("watchesProcess")) },
  { type: "System.Console", members: { add_CancelKeyPress: role("watchesProcess") } },
  { type: "System.Threading.Tasks.TaskScheduler", members: { add_UnobservedTaskException: role("watchesProcess") } },
  {
    type: "System.Windows.Forms.Application",
    members: { Run: role("runsUntilExit"), add_ThreadException: role("watchesProcess") },
  },
  ...fromPackage("Microsoft.WindowsDesktop.App.WPF", [
    { type: "System.Windows.Application", traits: ["livesAsLongAsProcess"], members: { Run: role("runsUntilExit") } },
    { type: "System.Windows.Input.CommandManager", members: { add_RequerySuggested: role("subscribesWeakly") } },
  ]),
  {
    type: `${EXTENSIONS}.DependencyInjection.ServiceCollectionServiceExtensions`,
    members: each("AddKeyedSingleton AddSingleton", role("registersSingleton")),
  },
  {
    type: `${EXTENSIONS}.DependencyInjection.Extensions.ServiceCollectionDescriptorExtensions`,
    members: each("TryAddKeyedSingleton TryAddSingleton", role("registersSingleton")),
  },

  { type: `${THREADING}.Timer`, traits: ["callbackTimer"], members: each(".ctor Change", role("switchesTimer")) },
  { type: `${THREADING}.ITimer`, traits: ["callbackTimer"], members: { Change: role("switchesTimer") } },
  { type: "System.TimeProvider", members: { CreateTimer: role("switchesTimer") } },
  {
    type: "System.Timers.Timer",
    traits: ["eventTimer"],
    members: {
      ...each("Start set_Enabled", role("switchesTimer")),
      Stop: role("stopsTimer"),
      set_AutoReset: role("setsRepetition"),
    },
  },
];
