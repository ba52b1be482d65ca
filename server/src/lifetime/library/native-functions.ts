// What the table knows of native functions, which have no type to hang a row on.

/** After the call, the memory that they are given belongs to the system, to another thread or to another process. */
const ADOPTING: ReadonlySet<string> = new Set([
  "CreateILockBytesOnHGlobal",
  "CreateStreamOnHGlobal",
  "CreateThread",
  "PostMessage",
  "PostQueuedCompletionStatus",
  "PostThreadMessage",
  "PropVariantClear",
  "QueueUserAPC",
  "SendNotifyMessage",
  "SetClipboardData",
  "SetProp",
  "SetWindowLong",
  "SetWindowLongPtr",
  "TlsSetValue",
  "VariantClear",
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

/** They read or draw a bitmap, an icon or a font, and leave it to the caller to delete. */
const DRAWING: ReadonlySet<string> = new Set([
  "CopyIcon",
  "CopyImage",
  "DrawIcon",
  "DrawIconEx",
  "DwmSetIconicLivePreviewBitmap",
  "DwmSetIconicThumbnail",
  "GetDIBits",
  "GetIconInfo",
  "GetObject",
  "ImageList_Add",
  "ImageList_ReplaceIcon",
]);

export function isAdoptingFunction(entryPoint: string): boolean {
  // Windows has an `A` and a `W` form of each function that takes text.
  return ADOPTING.has(entryPoint) || ADOPTING.has(entryPoint.replace(/[AW]$/, ""));
}

export function isSparingFunction(entryPoint: string): boolean {
  return SPARING.has(entryPoint);
}

export function isDrawingFunction(entryPoint: string): boolean {
  return DRAWING.has(entryPoint.replace(/[AW]$/, ""));
}
