// The vocabulary of the library table: what metadata cannot say about types and members whose bodies we cannot read.
// A member without a row follows the conventions in docs/ownership.md, so rows are written only where those are wrong.
import type { FinalizationRole, FinalizationTrait } from "./rows/finalization.ts";
import type { CollectionRole, CollectionTrait } from "./rows/garbage-collection.ts";

/** "receiver", "result" (also the object that a constructor makes), or the name of a parameter. */
export type Slot = string;

/** What a call does with an argument or with its receiver. */
export type EffectRow =
  /** Used during the call only. */
  | "borrowed"
  /** Used by an operation that the call only starts. The duty stays with the caller. */
  | "usedLater"
  | "disposed"
  /** Kept by someone who outlives the call and disposes it later: `RegisterForDispose`, `Form.Show`. */
  | "handedOver"
  /** The same, unless this `bool` parameter is false. */
  | { readonly handedOverWhen: string }
  | "unknown"
  /**
   * Disposing the holder disposes it. With `unless` or `when`, that depends on a `bool` parameter, and otherwise the
   * holder only needs it. An overload that lacks the parameter always wraps.
   */
  | { readonly wrappedBy: Slot; readonly unless?: string; readonly when?: string }
  /** The holder keeps it for others to take out, and never disposes it: a collection, `Task.FromResult`. */
  | { readonly storedIn: Slot }
  /** It is a sequence that is read to its end at once, and the holder keeps its elements: `AddRange`. */
  | { readonly copiedInto: Slot }
  /** The holder goes on using it, and the duty to dispose stays with the caller: a command and its connection. */
  | { readonly neededBy: Slot };

/** Who owns a result or an `out` value. For a task, this is said of the value that it gives. */
export type ResultRow =
  | "fresh"
  | "shared"
  | "unknown"
  /** The very same object, as a fluent method or `ConfigureAwait` gives. */
  | { readonly aliasOf: Slot }
  /** Valid only until that one is disposed: a `JsonElement`, a scope's service, a context's query. */
  | { readonly viewOf: Slot }
  /** One of the things that it stores: an indexer, `Dequeue`, `First`, `Lazy.Value`. */
  | { readonly elementOf: Slot }
  /** Another container of the things that it stores: `Values`, `ToList`, `Where`. */
  | { readonly elementsOf: Slot };

export type OwnershipRole =
  /** Never returns, although no attribute says so. */
  | "neverReturns"
  /** Says that it cannot be reached, unless its first argument is a condition that may hold: `Debug.Assert`. */
  | "asserts"
  /** Writes a writer's buffer through; for a setter, makes every later write do so. */
  | "flushes"
  /** Its result only needs its first argument, unless its second has been given a setting that `makesClosing`. */
  | "closesBySettings"
  | "makesClosing"
  /** Takes data out of a stream, and puts none into it. */
  | "reads"
  /** Reads the whole body of a response, which frees its connection. */
  | "readsToEnd"
  /** Throws when the other side has reported a failure, which happens in everyday use. */
  | "checksStatus"
  /** Makes a lightweight receiver hold something that matters, as `CancelAfter` does by starting a timer. */
  | "acquires"
  /** Makes something that others find by its name, and that is gone with its last handle. */
  | "publishesName"
  /** Takes a lock that lasts only as long as its receiver is open. */
  | "locks"
  /** Gives up the lock that was taken on its receiver. */
  | "unlocks"
  /** Returns when the receiver's work has ended, after which its handlers no longer need it. */
  | "awaitsEnd"
  /** Adds a handler that runs when the receiver's work has ended: `Process.Exited`. */
  | "announcesEnd"
  /** Gives up what matters of its receiver, although `Dispose` would do a little more: `HttpListener.Stop`. */
  | "windsDown"
  /** Gives what the current thread, or the current chain of awaits, has stored: `AsyncLocal<T>.Value`. */
  | "readsPerFlowValue"
  /** Gives what a view took from its source when it was made: `Image.Width`. */
  | "worksWithoutSource"
  /** Tells the work that was given its receiver's token to end. */
  | "cancels"
  /** Gives a token that the receiver no longer cancels once it is disposed. */
  | "givesSignal"
  /** A getter of the handle or the stream that is all which its receiver has open. */
  | "givesOwnHandle"
  /** Leaves a callback with its receiver, which calls it later: `CancellationToken.Register`. */
  | "listens"
  /** A constructor whose object gives itself to its callback, as the state. */
  | "passesItself"
  /** Its result is a token whose disposal is the only way to stop the calls of a callback or an observer. */
  | "subscribes"
  /** Stores what its delegate argument returns as an element of its receiver: `GetOrAdd`. */
  | "storesCallbackResult"
  /** Ignores its last argument when its key is there already: `GetOrAdd`. */
  | "keepsOldValue"
  /** Takes its argument only when it gives true: `TryAdd`. */
  | "mayRefuse"
  /** An override of it, or a handler of its event, runs many times for one object: `OnResize`, `Tick`. */
  | "recurs"
  /** May keep its receiver's event from recurring. */
  | "pausesEvents"
  /** Does not throw on a disposed receiver. */
  | "worksAfterDispose"
  /** Gives what has been written to its receiver so far, also once that is disposed: `MemoryStream.ToArray`. */
  | "givesWrittenData"
  /** A getter that throws on a disposed receiver. */
  | "failsAfterDispose"
  /** A getter that says whether its receiver has been disposed. */
  | "tellsIfDisposed"
  /** A setter whose receiver keeps the value. It never disposes one that is `displayed`. */
  | "showsValue"
  /** A setter of an image that its receiver draws at every paint, and fails on once that is disposed. */
  | "paintsValue"
  /** Shows a window until it is closed, after which it is still the caller's to dispose. */
  | "showsModally"
  /** Shows a window and returns, after which the window disposes itself when it is closed. */
  | "showsModeless"
  /** Waits for as long as its only argument says, which for -1 is until the process ends. */
  | "sleeps"
  /** A getter that says whether its receiver's work is over, which leaves it still to be disposed. */
  | "tellsIfSpent"
  /** Its task gives true for as long as the receiver has not been disposed. */
  | "isTrueUntilDisposed"
  /** Reaches another machine or process, and so fails in everyday use. */
  | "connects"
  /** Puts a disposed or closed receiver back to work, as `DbConnection.Open` does. */
  | "reopens"
  /** Returns only when the task that is its receiver, or the tasks that it is given, have completed. */
  | "waitsForTask"
  /** Its task gives the values of all the tasks that it is given, as elements: `Task.WhenAll`. */
  | "gathersTasks"
  /** Its task gives whichever of the tasks that it is given ends first: `Task.WhenAny`. */
  | "racesTasks"
  /** Takes one element out of the receiver; it is lost unless the result or an `out` value carries it. */
  | "removesElement"
  | "clearsElements"
  | "countsElements"
  /** Throws or not, by its first argument. */
  | "throwsIf"
  /** Gives false when its receiver has nothing to release, or no longer: `GCHandle.IsAllocated`. */
  | "tellsIfAllocated"
  /** Gives whether its receiver is other than `null`. */
  | "testsForValue"
  /** Stores an element in place of one that may be there: an indexer's setter. */
  | "replacesElement"
  /** Its first argument is a key, and not a position. */
  | "takesKey"
  /** Gives whether the receiver has an element under its first argument. */
  | "findsKey"
  /** Calls its delegate argument with the elements of the receiver, or of the first argument of an extension. */
  | "visitsElements"
  /** Its result is what its delegate argument returns: `Task.Run`, or a task or a `Lazy` of it. */
  | "returnsCallbackResult"
  /** The elements of its result are what its delegate argument returns: `Select`. */
  | "mapsElements"
  /** Starts a walk over its receiver, which disposal ends early. A struct that does so has nothing to end. */
  | "enumerates"
  /** Its result keeps a file open until a walk over it reaches the end, or is disposed: `File.ReadLines`. */
  | "opensWhileWalked"
  /** Takes out the elements for which its callback gives true. */
  | "removesMatches"
  /** Stores its second argument through its `ref` argument and returns the old value. */
  | "exchanges"
  /** Finds a method by the name in its first argument: `Type.GetMethod`. */
  | "findsMethod"
  /** Calls the method that its receiver stands for on its first argument: `MethodBase.Invoke`. */
  | "callsAnyMethod"
  /** Gives the value of a member that the code does not name: `FieldInfo.GetValue`. */
  | "readsAnyMember"
  /** Gives the same `bool` whenever it is given the same values: `string.IsNullOrEmpty`. */
  | "isPureTest"
  /** Gives a second object with the same values in its fields. */
  | "copiesFields"
  /** Gives the error code of the last native call, which the next one overwrites. */
  | "readsLastError"
  /** Compares two references. */
  | "comparesIdentity"
  /** Its result is native memory or a `GCHandle` that the caller must free. */
  | "allocatesNative"
  /** Frees its first argument, or its receiver if it has no argument. */
  | "freesNative"
  | "rentsBuffer"
  /** Gives its first argument back to the pool. */
  | "returnsBuffer"
  /** The framework calls an override or an implementation of it once, to start an object's work. */
  | "setsUp"
  /** The framework calls an override or an implementation of it, to end an object's work. */
  | "tearsDown";

export type OwnershipTrait =
  /** An object of exactly this type needs no disposal, though one of a subclass may. */
  | "harmless"
  /** Neither this type nor its subclasses in compiled libraries need disposal. */
  | "harmlessWithSubclasses"
  /**
   * Should be disposed by the book, but in ordinary use holds nothing that outlasts the collector, so that
   * maintainers would not call it a leak: `SemaphoreSlim`, `HttpRequestMessage`. Findings about it are info.
   */
  | "lightweight"
  /** Lightweight only because most are made once. One that a disposable type makes is to end with it: `Meter`. */
  | "madeToLast"
  /** Controls show it without owning it: an image, a font. */
  | "displayed"
  /** A top-level window, which can be shown with or without a modal loop. */
  | "window"
  /** A collection whose event gives its handlers the elements that are taken out: `ObservableCollection<T>`. */
  | "announcesChanges"
  /** Work that is given one ends by an exception when it is told to: `CancellationToken`. */
  | "stopsWork"
  /** Holds something that adds up over time, but that locks nothing. In tests, findings about it are info. */
  | "moderate"
  /** Holds nothing but what it wraps, so over a borrowed object it needs no disposal: `StreamReader`. */
  | "reader"
  /** The same, except that it buffers, so it must be flushed or disposed: `StreamWriter`. */
  | "writer"
  /** Does nothing between calls, so it may be disposed right after its last use. */
  | "passive"
  /** A method that is given one may copy elements into it, as into an array: `Span<T>`. */
  | "takesCopies"
  /** Looks into memory that something else owns: `Span<T>`, `ReadOnlySequence<T>`. */
  | "viewsMemory"
  /** Looks into a parsed document or an archive, and works only until that is disposed: `JsonElement`. */
  | "viewsDocument"
  /** A struct that refers to nothing, like a number. */
  | "plainValue"
  /** Its methods run a delegate before they return, or when their result is enumerated. Other types may register it. */
  | "keepsNoCallback"
  /** A delegate that it is given runs on another thread. */
  | "runsCallbacksAside"
  /** Its work goes on after the call that gave it, for as long as it is enumerated. */
  | "asyncSequence"
  /** Stands for its single type argument, which `await` gives: `Task<T>`, `ValueTask<T>`, their awaitables. */
  | "task"
  /** Meant to be kept and shared, because each one opens connections of its own: `HttpClient`. */
  | "connectionPool"
  /** Is the answer to one request, and is read once, so that a method which returns one keeps nothing: a response. */
  | "singleUse"
  /** Exists to pass the duty for something on, so a method that returns one gives it up: `IMemoryOwner<T>`. */
  | "passesDuty"
  /** Other threads wait on it, so its owner seldom has a safe moment to dispose it: `AutoResetEvent`. */
  | "awaitedByThreads"
  /** Is there for work that runs beside its owner, and that may still use it once the owner is disposed: a semaphore. */
  | "coordinatesWork"
  /** A static property gives the one that was started last, by which other code can end it: `Activity.Current`. */
  | "ambient"
  /** Stands for work that goes on whether or not it is disposed: `Process`. */
  | "runsOnItsOwn"
  /** Its `Dispose` calls `ReleaseHandle`, and native code gives each one as a new object: `SafeHandle`. */
  | "wrapsHandle"
  /** Its `Dispose(bool)` only calls its virtual `Close`. */
  | "disposeOnlyCloses"
  /** Once it is disposed, its methods and setters throw, except those with the role `worksAfterDispose`. */
  | "throwsAfterDispose"
  /** All that reads what was written to it still works once it is disposed: `StringWriter`. */
  | "readableAfterDispose"
  /** Its `Dispose` blocks on I/O that its `DisposeAsync` awaits. */
  | "disposalDoesIo"
  /** Its `Dispose` and `Dispose(bool)` do nothing, so an override need not call them. Subclasses do not inherit this. */
  | "emptyDispose"
  /** The objects in its static fields do nothing, before or after disposal: `Stream.Null`. */
  | "hasNullObject"
  /** A host registers one for all of its scopes, so it outlives the scope that gives it: `ILogger<T>`. */
  | "singletonService"
  /** Disposes only the services that were made for it. */
  | "serviceScope"
  /** Its framework ends it through a tear-down method and would never call `Dispose`: a Unity component. */
  | "frameworkManaged";

/** What an object keeps for as long as it is not disposed. It decides only how a finding is worded. */
export type Content =
  | "file"
  | "mapping"
  | "watch"
  | "pipe"
  | "socket"
  | "connectionPool"
  | "response"
  | "databaseConnection"
  | "query"
  | "statement"
  | "transaction"
  | "entries"
  | "process"
  | "systemHandle"
  | "timer"
  | "cancellation"
  | "key"
  | "nativeState"
  | "pooledMemory"
  | "pixels"
  | "drawingHandle"
  | "window"
  | "services"
  | "callbacks"
  | "iteration"
  | "waits";

export type Role = OwnershipRole | CollectionRole | FinalizationRole;
export type Trait = OwnershipTrait | CollectionTrait | FinalizationTrait;

export interface MemberRow {
  /** Limits the row to the overloads that have all of these parameters. */
  readonly having?: readonly string[];
  /** Limits the row to the overloads that have none of these parameters. */
  readonly lacking?: readonly string[];
  readonly result?: ResultRow;
  /** For the member's `out` parameters. */
  readonly out?: ResultRow;
  readonly receiver?: EffectRow;
  /** By parameter name, or "*" for the rest. An extension's receiver is a parameter, and a setter's is "value". */
  readonly parameters?: Readonly<Record<string, EffectRow>>;
  readonly roles?: readonly Role[];
  /** The delegate parameter that makes the elements, where that is not the first. */
  readonly selector?: string;
  /** Traits of this one result, beyond those of its type: a linked `CancellationTokenSource` is not lightweight. */
  readonly resultIs?: "harmless" | "lightweight" | "moderate" | "heavy";
  /** The native function that frees what it allocates, where the framework has no method for that. */
  readonly freedBy?: string;
  /** What this one result keeps, where its type does not say. */
  readonly resultHolds?: Content;
  /** Disposing the result deletes its file, where this parameter is given this flag. */
  readonly deletesWith?: { readonly parameter: string; readonly flag: number };
  /** The result keeps others from its file, where this parameter is given this constant. */
  readonly excludesWith?: { readonly parameter: string; readonly is: number };
  /** The result is heavy, except where this parameter is given this constant. */
  readonly heavyUnless?: { readonly parameter: string; readonly is: number };
}

export interface TypeRow {
  /** With arity, and with dots between nested types: "System.Collections.Generic.List`1". */
  readonly type: string;
  /** The package that declares it, for a type that the bundled frameworks lack. */
  readonly package?: string;
  /** They hold for its subclasses too, unless a trait says otherwise. */
  readonly traits?: readonly Trait[];
  /** It holds for subclasses too, and the nearest type wins. */
  readonly holds?: Content;
  /** What a lightweight one gathers over time, which is worth releasing where a disposable type keeps it in a member. */
  readonly gathers?: Content;
  /**
   * By metadata name (".ctor", "get_Item", "add_Changed"), or by a prefix and a star ("Read*", "*"). Rows also cover
   * overrides and members of the same name in subtypes. For each field of a row, the nearest type, then the exact
   * name, then the first row that gives it wins.
   */
  readonly members?: Readonly<Record<string, MemberRow | readonly MemberRow[]>>;
}
