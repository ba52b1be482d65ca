import type { Rule } from "../rule.ts";
import { discardedDisposable } from "./discarded-disposable.ts";
import { disposesBorrowed } from "./disposes-borrowed.ts";
import { doubleDispose } from "./double-dispose.ts";
import { elementsNotDisposed } from "./elements-not-disposed.ts";
import { escapesUsing } from "./escapes-using.ts";
import { hiddenOwnership } from "./hidden-ownership.ts";
import { memberNotDisposed } from "./member-not-disposed.ts";
import { mixedOwnership } from "./mixed-ownership.ts";
import { nativeAllocationLeak } from "./native-allocation-leak.ts";
import { notDisposed } from "./not-disposed.ts";
import { notDisposedOnException } from "./not-disposed-on-exception.ts";
import { overwrittenDisposable } from "./overwritten-disposable.ts";
import { ownerNotDisposable } from "./owner-not-disposable.ts";
import { pooledBufferMisuse } from "./pooled-buffer-misuse.ts";
import { shortLivedHttpClient } from "./short-lived-http-client.ts";
import { syncDisposeInAsync } from "./sync-dispose-in-async.ts";
import { useAfterDispose } from "./use-after-dispose.ts";

export const ownershipRules: readonly Rule[] = [
  notDisposed,
  discardedDisposable,
  notDisposedOnException,
  overwrittenDisposable,
  memberNotDisposed,
  ownerNotDisposable,
  disposesBorrowed,
  mixedOwnership,
  useAfterDispose,
  escapesUsing,
  doubleDispose,
  elementsNotDisposed,
  hiddenOwnership,
  syncDisposeInAsync,
  shortLivedHttpClient,
  nativeAllocationLeak,
  pooledBufferMisuse,
];
