// Cancellation, locks, wait handles, timers and threads.
import type { MemberRow, TypeRow } from "../row.ts";
import {
  aliasOf,
  BORROWS,
  DISPOSES_RECEIVER,
  each,
  FRESH,
  FRESH_OUT,
  MAY_KEEP,
  needs,
  role,
  SHARED,
  TAKES_OVER,
  takes,
  types,
  viewOf,
  WORKS_AFTER_DISPOSE,
  withTrait,
} from "./shorthand.ts";

const THREADING = "System.Threading";
/** The callback that receives the state may dispose it. */
const PASSES_STATE: MemberRow = takes("state", "unknown");

export const threadingRows: readonly TypeRow[] = [
  ...withTrait("runsCallbacksAside", "System.Threading", "Thread ThreadPool Tasks.Task Tasks.TaskFactory"),
  ...withTrait(
    "throwsAfterDispose",
    THREADING,
    `Barrier CancellationTokenSource CountdownEvent ManualResetEventSlim ReaderWriterLockSlim SemaphoreSlim
     ThreadLocal\`1 WaitHandle`,
  ),
  ...withTrait(
    "coordinatesWork",
    THREADING,
    "Barrier CancellationTokenSource CountdownEvent ManualResetEventSlim ReaderWriterLockSlim SemaphoreSlim WaitHandle",
  ),
  ...withTrait("coordinatesWork", "System.Collections.Concurrent", "BlockingCollection`1"),
  {
    type: "System.Threading.CancellationTokenSource",
    // A plain source holds nothing. A timed one holds a timer, and a linked one stays registered with its tokens.
    traits: ["lightweight"],
    members: {
      ".ctor": [
        { having: ["delay"], resultIs: "moderate" },
        { having: ["millisecondsDelay"], resultIs: "moderate" },
      ],
      CreateLinkedTokenSource: { resultIs: "moderate", parameters: { "*": { neededBy: "result" } } },
      ...each("Cancel CancelAsync", role("cancels")),
      CancelAfter: role("acquires"),
      get_Token: role("givesSignal"),
      get_IsCancellationRequested: WORKS_AFTER_DISPOSE,
    },
  },
  // A registration leaks only while its token lives on, and is often meant to last as long as the token does.
  {
    type: "System.Threading.CancellationToken",
    traits: ["stopsWork"],
    members: each("Register UnsafeRegister", { ...FRESH, ...PASSES_STATE, ...role("listens", "subscribes") }),
  },
  {
    type: "System.Threading.CancellationTokenRegistration",
    traits: ["lightweight"],
    members: { Unregister: DISPOSES_RECEIVER, "*": WORKS_AFTER_DISPOSE },
  },

  // These create a kernel object only on demand, and its own finalizer releases it.
  ...withTrait(
    "lightweight",
    THREADING,
    "Barrier CountdownEvent ManualResetEventSlim ReaderWriterLockSlim SemaphoreSlim",
  ),
  ...withTrait("moderate", THREADING, "EventWaitHandle PeriodicTimer Semaphore"),
  ...withTrait("awaitedByThreads", THREADING, "EventWaitHandle Semaphore"),
  ...withTrait("harmless", THREADING, "ExecutionContext HostExecutionContext"),
  { type: "System.Threading.SemaphoreSlim", members: { get_CurrentCount: WORKS_AFTER_DISPOSE } },
  { type: "System.Threading.ManualResetEventSlim", members: each("get_IsSet get_SpinCount Set", WORKS_AFTER_DISPOSE) },
  {
    type: "System.Threading.CountdownEvent",
    members: each("get_CurrentCount get_InitialCount get_IsSet", WORKS_AFTER_DISPOSE),
  },
  { type: "System.Threading.Lock", members: { EnterScope: FRESH } },
  { type: "System.Threading.Monitor", members: { "*": BORROWS } },
  ...types(THREADING, "EventWaitHandle Mutex Semaphore", { ".ctor": { having: ["name"], ...role("publishesName") } }),
  { type: "System.Threading.Mutex", members: { ReleaseMutex: role("unlocks") } },
  ...types(THREADING, "EventWaitHandle EventWaitHandleAcl Mutex MutexAcl Semaphore SemaphoreAcl", {
    TryOpenExisting: FRESH_OUT,
  }),
  {
    type: "System.Threading.WaitHandle",
    members: {
      WaitOne: { lacking: ["timeout", "millisecondsTimeout"], ...role("awaitsEnd") },
      get_SafeWaitHandle: { ...viewOf("receiver"), ...role("givesOwnHandle") },
      set_SafeWaitHandle: takes("value", { wrappedBy: "receiver" }),
      ...each("WaitAll WaitAny", BORROWS),
    },
  },
  {
    type: "System.Threading.WaitHandleExtensions",
    members: {
      SetSafeWaitHandle: takes("value", { wrappedBy: "waitHandle" }),
      GetSafeWaitHandle: viewOf("waitHandle"),
    },
  },

  {
    type: "System.Threading.Interlocked",
    members: each("CompareExchange Exchange", role("exchanges")),
  },
  { type: "System.Threading.Volatile", members: { Read: aliasOf("location"), Write: role("exchanges") } },
  { type: "System.Threading.LazyInitializer", members: { EnsureInitialized: { ...MAY_KEEP, ...SHARED } } },
  { type: "System.Threading.ThreadLocal`1", traits: ["lightweight", "madeToLast"] },
  ...types("System.Threading", "AsyncLocal`1 ThreadLocal`1", {
    get_Value: role("readsPerFlowValue"),
    set_Value: TAKES_OVER,
  }),

  // A running thread keeps its delegate, with all that this captures.
  {
    type: "System.Threading.Thread",
    members: {
      ...each("Start UnsafeStart", { ...MAY_KEEP, receiver: "handedOver" }),
      Join: { lacking: ["timeout", "millisecondsTimeout"], ...role("awaitsEnd") },
      SetData: TAKES_OVER,
    },
  },
  { type: "System.Threading.ThreadPool", members: { "*": MAY_KEEP } },
  { type: "System.Threading.ThreadPoolBoundHandle", members: { BindHandle: { ...FRESH, ...needs("handle") } } },
  { type: "System.Threading.PreAllocatedOverlapped", members: { UnsafeCreate: FRESH } },
  {
    type: "System.Threading.SynchronizationContext",
    members: { ...each("Post Send", PASSES_STATE), SetSynchronizationContext: TAKES_OVER },
  },
  // The handle that its `Dispose` is given is signalled later, when the last callback has ended.
  {
    type: "System.Threading.Timer",
    members: {
      ".ctor": [{ lacking: ["state"], ...role("passesItself") }, PASSES_STATE],
      Dispose: takes("notifyObject", "unknown"),
    },
  },
  {
    type: "System.Threading.PeriodicTimer",
    members: { WaitForNextTickAsync: role("worksAfterDispose", "isTrueUntilDisposed") },
  },
  { type: "System.TimeProvider", members: { CreateTimer: { ...FRESH, ...PASSES_STATE } } },
  { type: "System.Timers.Timer", members: each("Stop get_* set_Enabled", WORKS_AFTER_DISPOSE) },

  ...types(
    "System.Threading.RateLimiting",
    "RateLimiter PartitionedRateLimiter`1",
    each("AcquireAsync AttemptAcquire", FRESH),
  ),
  // A chain does not dispose its links, but outlives the code that makes it.
  ...types("System.Threading.RateLimiting", "RateLimiter PartitionedRateLimiter", { CreateChained: MAY_KEEP }),
  {
    type: "System.Threading.RateLimiting.PartitionedRateLimiter`1",
    members: { WithTranslatedKey: { ...FRESH, receiver: { wrappedBy: "result", unless: "leaveOpen" } } },
  },
  { type: "System.Threading.RateLimiting.RateLimitLease", members: { get_IsAcquired: role("tellsIfAllocated") } },
  ...withTrait("moderate", "System.Threading.RateLimiting", "RateLimiter"),
  ...withTrait("emptyDispose", "System.Threading.RateLimiting", "PartitionedRateLimiter`1 RateLimiter RateLimitLease"),
];
