// Tasks, channels and dataflow.
import type { MemberRow, TypeRow } from "../row.ts";
import {
  aliasOf,
  DISPOSES_RECEIVER,
  each,
  FLUENT,
  MAY_KEEP,
  MAY_REFUSE,
  role,
  TAKES_OVER,
  takes,
  types,
  WORKS_AFTER_DISPOSE,
  withTrait,
} from "./shorthand.ts";

const WAITS: MemberRow = role("waitsForTask");
const WAITS_FOR_VALUE: MemberRow = { ...WAITS, result: { elementOf: "receiver" } };
const RUNS_CALLBACK: MemberRow = role("returnsCallbackResult");
/** The callback that receives the state may dispose it. */
const PASSES_STATE: MemberRow = takes("state", "unknown");
const AWAITING = "System.Runtime.CompilerServices";

export const taskRows: readonly TypeRow[] = [
  {
    type: "System.Threading.Tasks.Task",
    traits: ["harmlessWithSubclasses"],
    members: {
      ".ctor": PASSES_STATE,
      ...each("ConfigureAwait GetAwaiter WaitAsync", FLUENT),
      ...each("Wait WaitAll RunSynchronously", WAITS),
      Delay: role("sleeps"),
      Run: { ...RUNS_CALLBACK, ...takes("action function", { neededBy: "result" }) },
      Start: { receiver: "handedOver" },
      FromResult: takes("*", { storedIn: "result" }),
      WhenAll: role("gathersTasks"),
      WhenAny: role("racesTasks"),
      // Their results carry the tasks' values in shapes that we do not follow.
      ...each("WaitAny When*", MAY_KEEP),
      ContinueWith: { ...PASSES_STATE, receiver: "unknown" },
      "*": WORKS_AFTER_DISPOSE,
    },
  },
  {
    type: "System.Threading.Tasks.Task`1",
    traits: ["task"],
    members: { ".ctor": PASSES_STATE, get_Result: WAITS_FOR_VALUE },
  },
  {
    type: "System.Threading.Tasks.ValueTask",
    members: {
      ".ctor": { having: ["task"], ...aliasOf("task") },
      ...each("AsTask ConfigureAwait GetAwaiter Preserve", FLUENT),
      FromResult: takes("*", { storedIn: "result" }),
    },
  },
  {
    type: "System.Threading.Tasks.ValueTask`1",
    traits: ["task"],
    members: {
      ".ctor": [
        { having: ["task"], ...aliasOf("task") },
        { lacking: ["task"], ...takes("*", { storedIn: "result" }) },
      ],
      ...each("AsTask ConfigureAwait GetAwaiter Preserve", FLUENT),
      get_Result: WAITS_FOR_VALUE,
    },
  },
  ...withTrait(
    "task",
    AWAITING,
    "ConfiguredTaskAwaitable`1 ConfiguredTaskAwaitable`1.ConfiguredTaskAwaiter TaskAwaiter`1 ValueTaskAwaiter`1 " +
      "ConfiguredValueTaskAwaitable`1 ConfiguredValueTaskAwaitable`1.ConfiguredValueTaskAwaiter",
  ),
  ...types(
    AWAITING,
    "ConfiguredTaskAwaitable ConfiguredTaskAwaitable`1 ConfiguredValueTaskAwaitable ConfiguredValueTaskAwaitable`1",
    { GetAwaiter: FLUENT },
  ),
  ...types(
    AWAITING,
    "TaskAwaiter ValueTaskAwaiter ConfiguredTaskAwaitable.ConfiguredTaskAwaiter " +
      "ConfiguredValueTaskAwaitable.ConfiguredValueTaskAwaiter",
    { GetResult: WAITS },
  ),
  ...types(
    AWAITING,
    "TaskAwaiter`1 ValueTaskAwaiter`1 ConfiguredTaskAwaitable`1.ConfiguredTaskAwaiter " +
      "ConfiguredValueTaskAwaitable`1.ConfiguredValueTaskAwaiter",
    { GetResult: WAITS_FOR_VALUE },
  ),
  { type: `${AWAITING}.ConfiguredAsyncDisposable`, members: { DisposeAsync: DISPOSES_RECEIVER } },
  {
    type: "System.Threading.Tasks.TaskAsyncEnumerableExtensions",
    members: each("ConfigureAwait WithCancellation", aliasOf("source")),
  },
  { type: "System.Threading.Tasks.TaskExtensions", members: { Unwrap: MAY_KEEP } },
  ...types("System.Threading.Tasks", "TaskFactory TaskFactory`1", {
    StartNew: { ...RUNS_CALLBACK, parameters: { ...PASSES_STATE.parameters, scheduler: { neededBy: "result" } } },
    ...each("ContinueWhen* FromAsync", MAY_KEEP),
  }),
  {
    type: "System.Threading.Tasks.TaskCompletionSource`1",
    members: { SetResult: TAKES_OVER, TrySetResult: { ...TAKES_OVER, ...MAY_REFUSE } },
  },
  { type: "System.Threading.Tasks.Sources.ManualResetValueTaskSourceCore`1", members: { SetResult: TAKES_OVER } },
  {
    type: "System.Threading.Channels.ChannelWriter`1",
    members: { WriteAsync: takes("item", "handedOver"), TryWrite: { ...takes("item", "handedOver"), ...MAY_REFUSE } },
  },
  {
    type: "System.Threading.Tasks.Dataflow.DataflowBlock",
    members: each("Post SendAsync", takes("item", "handedOver")),
  },
  { type: "System.Threading.Tasks.Dataflow.ActionBlock`1", members: { Post: TAKES_OVER } },
];
