// What rules tell the fixes. A span is that of an instruction, an operand or a bound node; the fix finds the syntax.

import type { Variable } from "../flow/graph.ts";
import type { FieldSymbol, LocalSymbol, Location, MethodSymbol, VariableSymbol } from "../semantics/symbols.ts";
import type { Span } from "../syntax/span.ts";

/** An object that must stay alive. An expression that cannot be repeated, such as `new X()`, is given a name first. */
export type Owner = "this" | VariableSymbol | Span;

export interface KeepAliveRequest {
  /** There is no fix if one of them is missing. */
  readonly owners: readonly (Owner | undefined)[];
  /** The uses that need the owners alive. The last one on each path is enough, and more do no harm. */
  readonly uses: readonly Span[];
  /** A call that protects nothing, to be removed: a misplaced `GC.KeepAlive`, or a `GC.SuppressFinalize`. */
  readonly replaces?: Span;
  /** Set when removing that call may change behaviour. */
  readonly isUnsafe?: boolean;
}

export interface UsingRequest {
  /** The expression that gives the object. */
  readonly creation: Span;
  /** The local that first holds it. Without one, the expression is given a name. */
  readonly local?: LocalSymbol | undefined;
  /** Uses of its aliases, wrappers and views. The fix finds the uses of `local` itself. */
  readonly uses?: readonly Span[];
  /** The variables through which those uses are made. */
  readonly holders?: readonly Variable[];
  /** The `Dispose` and `Close` calls that the `using` makes needless. */
  readonly manualDisposals?: readonly Span[];
  /** Whether some path returns it, stores it or hands it on, which rules out a `using`. */
  readonly isHandedOn?: boolean;
  /** The `return`, `throw`, jump or closing brace at which it is lost. Used when no `using` is possible. */
  readonly leakingExits?: readonly Span[];
  /** Whether `creation` is a task of the disposable, which a `using` holds without awaiting it. */
  readonly isUnawaitedTask?: boolean;
  /** Set when disposing may change behaviour, as for an object that works in the background while it lives. */
  readonly isUnsafe?: boolean;
}

export interface ReplacementRequest {
  readonly at: Span;
  readonly text: string;
  readonly title: string;
  readonly isUnsafe?: boolean;
}

export interface RemovalRequest {
  /** The call or assignment that is the whole statement. */
  readonly at: Span;
  readonly title: string;
  readonly isUnsafe?: boolean;
}

export interface DroppedElementsRequest {
  /** The `Clear`, `Remove` or `RemoveAt` call, or the assignment to an element or to the collection. */
  readonly drop: Span;
}

export interface LocalCollectionRequest {
  /** A collection that goes out of scope with disposables in it. */
  readonly local: LocalSymbol;
}

export interface NativeAllocationRequest {
  readonly allocation: Span;
  readonly local: LocalSymbol | undefined;
  /** The calls that free it on some paths, which the `finally` replaces. */
  readonly manualReleases?: readonly Span[];
  /** Uses of what points into the allocation. The fix finds the uses of `local` itself. */
  readonly uses?: readonly Span[];
  readonly isHandedOn?: boolean;
  readonly leakingExits?: readonly Span[];
}

export interface MembersRequest {
  /**
   * The member that the finding is about, or all the members with that finding. A property is given as its backing
   * field. A member that is a collection of disposables has its elements disposed.
   */
  readonly members: readonly FieldSymbol[];
}

export interface OwnershipFlagRequest {
  readonly member: FieldSymbol;
  /** The expressions that create the values which the type owns. */
  readonly creations: readonly Location[];
}

export interface NativeField {
  readonly field: FieldSymbol;
  /** The calls in the type that release it. */
  readonly releases: readonly Location[];
  /** A call that allocates it, from which the release follows when the type has none. */
  readonly allocator?: MethodSymbol | undefined;
}

export interface DisposePatternRequest {
  /** What a finalizer must release. Their releases go outside `if (disposing)`, and a finalizer is added. */
  readonly nativeFields?: readonly NativeField[];
  /** Uses of managed objects in the finalizer, which must end up under `if (disposing)`. */
  readonly managedUses?: readonly Location[];
}

export interface SecondDisposeRequest {
  /** The call that would release the resource again. */
  readonly release: Span;
  readonly field: FieldSymbol;
  /** Whether the clean-up still needs the old value afterwards, so that the field cannot be set to zero. */
  readonly isReadLater: boolean;
}

export interface DisposedCheckRequest {
  readonly method: MethodSymbol;
  /** The `bool` that `Dispose` sets. */
  readonly flag: FieldSymbol;
}
