// What the table knows of native functions, which have no type to hang a row on.

/** After the call, the memory that they are given belongs to the system, to another thread or to another process. */
const ADOPTING: ReadonlySet<string> = new Set([
  "CreateILockBytesOnHGlobal",
  "CreateStreamOnHGlobal",
  "CreateThread",
  "PostMessage",
  "PostQueuedCompletionStatus",
  "PostThreadMessage",
  "QueueUserAPC",
  "SendNotifyMessage",
  "SetClipboardData",
  "SetProp",
  "SetWindowLong",
  "SetWindowLongPtr",
  "TlsSetValue",
  "pthread_create",
  "pthread_setspecific",
  "putenv",
]);

/** Whatever their names say, the handle that they are given stays valid. */
const SPARING: ReadonlySet<string> = new Set([
  "CloseWindow",
  "DeleteMenu",
  "ReleaseMutex",
  "ReleaseSRWLockExclusive",
  "ReleaseSRWLockShared",
  "ReleaseSemaphore",
  "sqlite3_db_release_memory",
]);

export function isAdoptingFunction(entryPoint: string): boolean {
  // Windows has an `A` and a `W` form of each function that takes text.
  return ADOPTING.has(entryPoint) || ADOPTING.has(entryPoint.replace(/[AW]$/, ""));
}

export function isSparingFunction(entryPoint: string): boolean {
  return SPARING.has(entryPoint);
}
