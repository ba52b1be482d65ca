// Reactive Extensions, and the helpers that collect its subscriptions.
import type { MemberRow, TypeRow } from "../row.ts";
import {
  aliasOf,
  DISPOSES_RECEIVER,
  FRESH,
  FRESH_LIGHTWEIGHT,
  fromPackage,
  role,
  TELLS_IF_DISPOSED,
  takes,
  types,
  UNOWNED,
  WORKS_AFTER_DISPOSE,
  withTrait,
  wraps,
} from "./shorthand.ts";

const DISPOSABLES = "System.Reactive.Disposables";
const DISPOSES_WITH: MemberRow = { ...aliasOf("item"), ...takes("item", { wrappedBy: "compositeDisposable" }) };

export const reactiveRows: readonly TypeRow[] = [
  ...fromPackage("System.Reactive", [
    // A subscription ends with its sequence, and is often meant to last as long.
    { type: "System.ObservableExtensions", members: { "Subscribe*": { ...FRESH_LIGHTWEIGHT, ...role("subscribes") } } },
    { type: "System.Reactive.Subjects.IConnectableObservable`1", members: { Connect: FRESH_LIGHTWEIGHT } },
    // Disposing a subject only makes later calls throw.
    ...withTrait(
      "lightweight",
      "System.Reactive.Subjects",
      "AsyncSubject`1 BehaviorSubject`1 ReplaySubject`1 Subject`1",
    ),
    {
      type: `${DISPOSABLES}.CompositeDisposable`,
      members: {
        ".ctor": wraps("disposables"),
        Add: takes("item", { wrappedBy: "receiver" }),
        Remove: takes("item", "disposed"),
        // Clear disposes the elements and leaves the composite usable.
        Clear: DISPOSES_RECEIVER,
        "*": WORKS_AFTER_DISPOSE,
      },
    },
    { type: `${DISPOSABLES}.StableCompositeDisposable`, members: { Create: wraps("*") } },
    ...types(DISPOSABLES, "MultipleAssignmentDisposable SerialDisposable SingleAssignmentDisposable", {
      set_Disposable: takes("value", { wrappedBy: "receiver" }),
      "*": WORKS_AFTER_DISPOSE,
    }),
    ...types(DISPOSABLES, "ContextDisposable RefCountDisposable ScheduledDisposable", { ".ctor": wraps("disposable") }),
    { type: `${DISPOSABLES}.RefCountDisposable`, members: { GetDisposable: FRESH } },
    {
      type: `${DISPOSABLES}.BooleanDisposable`,
      traits: ["harmless"],
      members: { get_IsDisposed: TELLS_IF_DISPOSED },
    },
    {
      type: `${DISPOSABLES}.CancellationDisposable`,
      traits: ["lightweight"],
      members: { "get_*": WORKS_AFTER_DISPOSE },
    },
    { type: `${DISPOSABLES}.Fluent.DisposableExtensions`, members: { DisposeWith: DISPOSES_WITH } },
  ]),
  ...fromPackage("ReactiveUI", [
    { type: `${DISPOSABLES}.DisposableMixins`, members: { DisposeWith: DISPOSES_WITH } },
    // A view model keeps these for its whole life, and they hold only subscriptions to that view model.
    { type: "ReactiveUI.ReactiveCommand", members: { "Create*": UNOWNED } },
    { type: "ReactiveUI.ObservableAsPropertyHelper`1", traits: ["lightweight"] },
  ]),
];
