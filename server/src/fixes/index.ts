// Every fix. Each function gives the fixes that are correct at that place, best first, and often none.
import type { MethodSymbol } from "../semantics/symbols.ts";
import type { Span } from "../syntax/span.ts";
import type { Fix } from "./fix.ts";
import type * as requests from "./requests.ts";
import type { BodySite, TypeSite } from "./site.ts";

export type { Fix, TextEdit } from "./fix.ts";
export type * from "./requests.ts";
export type * from "./site.ts";

type InBody<Request> = (site: BodySite, request: Request) => Fix[];
type OnType<Request = void> = (site: TypeSite, request: Request) => Fix[];
const pending = (): Fix[] => [];

/** DL101-DL106: `GC.KeepAlive` after the uses. With `replaces`, this moves or corrects an existing call. */
export const keepAliveFixes: InBody<requests.KeepAliveRequest> = pending;
/** DL103, DL104: keeps the value of the expression (a delegate or a creation) in a new field. */
export const storeInFieldFixes: InBody<Span> = pending;
/** DL101, DL104, DL201-DL203: a `using` or `await using`, else a `Dispose` before each leaking exit. */
export const usingFixes: InBody<requests.UsingRequest> = pending;
/** DL204: takes the assignment. */
export const disposeBeforeAssignmentFixes: InBody<Span> = pending;
/** DL207, DL211, DL310, DL503. Given the `dispose` instruction's `node` of a `using`, use `removeUsingFixes`. */
export const removeStatementFixes: InBody<requests.RemovalRequest> = pending;
/** DL303. */
export const replaceExpressionFixes: InBody<requests.ReplacementRequest> = pending;
/** DL210: takes the returned task, and makes the function `async`. */
export const awaitTaskFixes: InBody<Span> = pending;
/** DL207, DL210, DL211: takes the `using` statement or declaration, or its resource. */
export const removeUsingFixes: InBody<Span> = pending;
/** DL214: takes the `using` statement or declaration, or the `Dispose()` call. */
export const disposeAsynchronouslyFixes: InBody<Span> = pending;
/** DL212, at a dropping call. For the owner's `Dispose`, use `disposeMembersFixes`. */
export const disposeElementsFixes: InBody<requests.DroppedElementsRequest> = pending;
/** DL216. */
export const freeAllocationFixes: InBody<requests.NativeAllocationRequest> = pending;
/** DL306. */
export const guardSecondDisposeFixes: InBody<requests.SecondDisposeRequest> = pending;
/** DL401: takes the use, in a method with a `disposing` parameter. In a finalizer, use `disposePatternFixes`. */
export const moveUnderDisposingFixes: InBody<Span> = pending;
/** DL501: takes the `+=`, or the `-=` with a fresh lambda. Makes the type disposable if it is not. */
export const unsubscribeFixes: InBody<Span> = pending;

/** DL205, DL206, DL212, DL502: disposes them in the right place, and makes the type disposable if it is not. */
export const disposeMembersFixes: OnType<requests.MembersRequest> = pending;
/** DL208. */
export const ownershipFlagFixes: OnType<requests.OwnershipFlagRequest> = pending;
/** DL301: none when the type has virtual or protected members. The rule checks that nothing derives from it. */
export const sealTypeFixes: OnType = pending;
/** DL301, DL307, DL401: writes or repairs the pattern, keeping the existing clean-up. */
export const disposePatternFixes: OnType<requests.DisposePatternRequest> = pending;
/** DL302: takes `Dispose()` or `DisposeAsync()`. */
export const suppressFinalizeFixes: OnType<MethodSymbol> = pending;
/** DL304: takes the override. */
export const callBaseFixes: OnType<MethodSymbol> = pending;
/** DL305. */
export const addInterfaceFixes: OnType = pending;
/** DL309. */
export const disposedCheckFixes: OnType<requests.DisposedCheckRequest> = pending;
/** DL402. */
export const removeFinalizerFixes: OnType = pending;
/** DL405. */
export const moveFinalizerToDisposeFixes: OnType = pending;
