// Processes, tracing, metrics, the registry and Windows management.
import type { TypeRow } from "../row.ts";
import {
  aliasOf,
  BORROWS,
  DISPOSES_RECEIVER,
  each,
  FLUENT,
  FRESH,
  FRESH_LIGHTWEIGHT,
  MAY_KEEP,
  needs,
  role,
  SHARED,
  TAKES_OVER,
  takes,
  types,
  UNOWNED,
  WORKS_AFTER_DISPOSE,
  withTrait,
  wraps,
} from "./shorthand.ts";

const DIAGNOSTICS = "System.Diagnostics";

export const diagnosticsRows: readonly TypeRow[] = [
  {
    type: `${DIAGNOSTICS}.Process`,
    traits: ["passive", "runsOnItsOwn", "throwsAfterDispose"],
    members: {
      Start: [
        { having: ["startInfo"], ...FRESH },
        { having: ["fileName"], ...FRESH },
        { lacking: ["startInfo", "fileName"], roles: ["reopens"] },
      ],
      GetProcessById: FRESH,
      // These open a handle only when a member needs one.
      ...each("GetCurrentProcess GetProcesses*", FRESH_LIGHTWEIGHT),
      // The process leaves the streams that its caller has taken for the caller to close.
      "get_Standard*": { ...UNOWNED, roles: ["acquires"] },
      get_HasExited: { roles: ["tellsIfSpent"] },
      add_Exited: role("announcesEnd"),
      "WaitForExit*": { roles: ["acquires", "awaitsEnd"] },
      ...each("Refresh get_StartInfo set_StartInfo", WORKS_AFTER_DISPOSE),
    },
  },
  ...withTrait(
    "harmless",
    DIAGNOSTICS,
    "ConsoleTraceListener DefaultTraceListener EventLogEntry ProcessModule ProcessThread",
  ),

  {
    type: `${DIAGNOSTICS}.Activity`,
    traits: ["ambient"],
    members: {
      // An activity that is never started has nothing to end.
      ".ctor": { resultIs: "lightweight" },
      SetCustomProperty: MAY_KEEP,
      ...each("Add* Set* Start", FLUENT),
      // Dispose only stops an activity that is still running.
      Stop: DISPOSES_RECEIVER,
      set_Current: TAKES_OVER,
      get_Current: UNOWNED,
      "*": WORKS_AFTER_DISPOSE,
    },
  },
  {
    type: `${DIAGNOSTICS}.ActivitySource`,
    traits: ["lightweight", "madeToLast"],
    members: { ...each("CreateActivity StartActivity", FRESH), AddActivityListener: TAKES_OVER },
  },
  {
    type: `${DIAGNOSTICS}.DiagnosticSource`,
    members: { StartActivity: aliasOf("activity"), StopActivity: takes("activity", "disposed") },
  },
  { type: `${DIAGNOSTICS}.DiagnosticListener`, traits: ["lightweight"] },
  { type: `${DIAGNOSTICS}.TraceListener`, traits: ["emptyDispose"] },
  { type: `${DIAGNOSTICS}.TraceListenerCollection`, members: each("Add* Insert set_Item", TAKES_OVER) },
  ...types(DIAGNOSTICS, "DelimitedListTraceListener TextWriterTraceListener XmlWriterTraceListener", {
    ".ctor": wraps("stream writer"),
  }),
  // Meters and event sources are meant to last as long as the process, or as the container whose factory made them.
  { type: `${DIAGNOSTICS}.Metrics.Meter`, traits: ["lightweight", "madeToLast"] },
  ...types(`${DIAGNOSTICS}.Metrics`, "IMeterFactory MeterFactoryExtensions", { Create: SHARED }),
  ...withTrait("lightweight", `${DIAGNOSTICS}.Tracing`, "DiagnosticCounter EventSource"),
  // A counter registers itself with its event source.
  ...types(
    `${DIAGNOSTICS}.Tracing`,
    "EventCounter IncrementingEventCounter IncrementingPollingCounter PollingCounter",
    {
      ".ctor": { ...UNOWNED, ...MAY_KEEP },
    },
  ),
  // These open their handle again when they are used after Close.
  ...types(
    "System",
    `Diagnostics.EventLog Diagnostics.PerformanceCounter DirectoryServices.DirectoryEntry Messaging.MessageQueue
     ServiceProcess.ServiceController`,
    { "*": WORKS_AFTER_DISPOSE },
  ),
  { type: `${DIAGNOSTICS}.Eventing.Reader.EventLogReader`, members: { ReadEvent: FRESH } },

  {
    type: "Microsoft.Win32.RegistryKey",
    traits: ["throwsAfterDispose"],
    members: {
      ...each("CreateSubKey OpenSubKey", FRESH),
      // A base key is a predefined handle, which is never closed.
      OpenBaseKey: FRESH_LIGHTWEIGHT,
      FromHandle: { ...FRESH, ...wraps("handle") },
      SetValue: BORROWS,
    },
  },

  { type: "System.Management.ManagementObjectSearcher", traits: ["lightweight"], members: { Get: FRESH } },
  { type: "System.Management.ManagementClass", members: each("CreateInstance GetInstances GetSubclasses", FRESH) },
  // Code that walks a query's results is right to dispose each one, but seldom does.
  {
    type: "System.Management.ManagementObjectCollection.ManagementObjectEnumerator",
    members: { get_Current: UNOWNED },
  },
  { type: "System.DirectoryServices.DirectoryEntries", members: each("Add Find", FRESH) },
  { type: "System.DirectoryServices.DirectorySearcher", members: { ".ctor": needs("searchRoot"), FindAll: FRESH } },
  { type: "System.DirectoryServices.SearchResult", members: { GetDirectoryEntry: FRESH } },
  {
    type: "System.ServiceProcess.ServiceBase",
    members: { Run: TAKES_OVER, OnStart: role("setsUp"), ...each("OnShutdown OnStop", role("tearsDown")) },
  },
  { type: "System.Configuration.Install.Installer", traits: ["lightweight"] },
  { type: "System.Configuration.Install.InstallerCollection", members: each("Add* Insert", TAKES_OVER) },
  { type: "System.CodeDom.Compiler.CodeDomProvider", traits: ["harmlessWithSubclasses"] },
];
