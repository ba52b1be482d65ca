// Collections and LINQ. Rows on the interfaces cover every collection that implements them.
import type { MemberRow, TypeRow } from "../row.ts";
import { BORROWS, each, MAY_KEEP, MAY_REFUSE, role, takes, types, viewOf, withTrait } from "./shorthand.ts";

const STORES: MemberRow = takes("*", { storedIn: "receiver" });
const REPLACES: MemberRow = { ...STORES, roles: ["replacesElement"] };
const ELEMENT: MemberRow = { result: { elementOf: "receiver" } };
const ELEMENT_OUT: MemberRow = { ...BORROWS, out: { elementOf: "receiver" } };
const ELEMENTS: MemberRow = { result: { elementsOf: "receiver" } };
const ENUMERATES: MemberRow = { ...ELEMENTS, roles: ["enumerates"] };
const REMOVES: MemberRow = { ...ELEMENT_OUT, roles: ["removesElement"] };
const TAKES_ELEMENT: MemberRow = { ...ELEMENT, roles: ["removesElement"] };
const CLEARS: MemberRow = role("clearsElements");
const VISITS: MemberRow = role("visitsElements");
/** The elements go on living in the receiver, and in something that we do not follow. */
const COPIES_OUT: MemberRow = { receiver: "unknown" };
const GIVES_CHANGED_COPY: MemberRow = { ...MAY_KEEP, receiver: "unknown" };
const PASSES_TO_FACTORY: MemberRow = { having: ["factoryArgument"], ...MAY_KEEP };
const COPIES_IN: MemberRow = takes("collection", { copiedInto: "result" });

const SOURCE_ELEMENT: MemberRow = { ...BORROWS, result: { elementOf: "source" } };
const SOURCE_ELEMENTS: MemberRow = { ...BORROWS, result: { elementsOf: "source" } };
const FILTERS = "Skip* Take* Where";
const REORDERINGS = "Cast OfType Reverse";
const KEYED_REORDERINGS = "Distinct* Order* ThenBy*";

export const collectionRows: readonly TypeRow[] = [
  { type: "System.Collections.IEnumerable", members: { GetEnumerator: ENUMERATES } },
  { type: "System.Collections.IEnumerator", members: { get_Current: ELEMENT } },
  { type: "System.Collections.Generic.IAsyncEnumerable`1", members: { GetAsyncEnumerator: ENUMERATES } },
  { type: "System.Collections.Generic.IAsyncEnumerator`1", members: { get_Current: ELEMENT } },
  ...withTrait("asyncSequence", "System.Collections.Generic", "IAsyncEnumerable`1 IAsyncEnumerator`1"),
  // The enumerators of collections hold nothing, and those of iterators nothing once they have run to their end.
  ...withTrait("lightweight", "System.Collections.Generic", "IEnumerator`1 IAsyncEnumerator`1"),
  ...withTrait("harmlessWithSubclasses", "System.Xml", "XmlNodeList"),

  { type: "System.Collections.ICollection", members: { CopyTo: COPIES_OUT, ToArray: ELEMENTS } },
  {
    type: "System.Collections.Generic.ICollection`1",
    members: {
      ...each("Add* Insert*", STORES),
      TryAdd: { ...STORES, ...MAY_REFUSE },
      ...each("AddRange InsertRange", takes("collection", { copiedInto: "receiver" })),
      UnionWith: takes("other", { copiedInto: "receiver" }),
      ...each("Contains* IndexOf", BORROWS),
      ...each("Remove RemoveAt RemoveFirst RemoveLast TryRemove", REMOVES),
      Clear: CLEARS,
      CopyTo: COPIES_OUT,
      get_Count: role("countsElements"),
    },
  },
  ...types("System.Collections", "IList IDictionary", {
    "Add*": STORES,
    get_Item: ELEMENT,
    set_Item: REPLACES,
    Contains: BORROWS,
    Remove: REMOVES,
    Clear: CLEARS,
  }),
  { type: "System.Collections.IList", members: { "Insert*": STORES, IndexOf: BORROWS, RemoveAt: REMOVES } },
  {
    type: "System.Collections.IDictionary",
    members: { ...each("get_Keys get_Values", ELEMENTS), set_Item: role("takesKey") },
  },
  ...types("System.Collections.Generic", "IList`1 IDictionary`2", { get_Item: ELEMENT, set_Item: REPLACES }),
  { type: "System.Collections.Generic.IDictionary`2", members: { set_Item: role("takesKey") } },
  ...types("System.Collections.Generic", "IReadOnlyList`1 IReadOnlyDictionary`2", { get_Item: ELEMENT }),
  ...types("System.Collections.Generic", "IDictionary`2 IReadOnlyDictionary`2", {
    ...each("get_Keys get_Values", ELEMENTS),
    TryGetValue: { ...ELEMENT_OUT, ...role("findsKey") },
    ContainsKey: role("findsKey"),
  }),
  ...types("System.Collections.Generic", "List`1 HashSet`1 LinkedList`1 Queue`1 SortedSet`1 Stack`1", {
    ".ctor": COPIES_IN,
  }),
  {
    type: "System.Collections.Generic.Dictionary`2",
    members: { ".ctor": takes("collection dictionary", { copiedInto: "result" }) },
  },
  {
    type: "System.Collections.ObjectModel.ObservableCollection`1",
    traits: ["announcesChanges"],
    members: { ".ctor": takes("*", { copiedInto: "result" }) },
  },
  {
    type: "System.Collections.Generic.List`1",
    members: {
      ...each("Exists ForEach TrueForAll", VISITS),
      ...each("Find FindLast", { ...ELEMENT, ...VISITS }),
      ...each("AsReadOnly FindAll GetRange Slice", ELEMENTS),
      // The converter may keep what it is given.
      ConvertAll: { ...VISITS, ...COPIES_OUT },
      RemoveAll: role("visitsElements", "removesMatches"),
      RemoveRange: REMOVES,
    },
  },
  { type: "System.Collections.Generic.LinkedList`1", members: each("Find* get_First get_Last", ELEMENTS) },
  {
    type: "System.Collections.Generic.LinkedListNode`1",
    members: {
      ".ctor": takes("value", { storedIn: "result" }),
      get_Value: ELEMENT,
      ...each("get_Next get_Previous", ELEMENTS),
    },
  },
  ...types("System.Collections.Generic", "Queue`1 PriorityQueue`2", {
    "Enqueue*": STORES,
    Dequeue: TAKES_ELEMENT,
    TryDequeue: REMOVES,
    Peek: ELEMENT,
    TryPeek: ELEMENT_OUT,
    Clear: CLEARS,
  }),
  {
    type: "System.Collections.Generic.Stack`1",
    members: { Push: STORES, Pop: TAKES_ELEMENT, TryPop: REMOVES, Peek: ELEMENT, TryPeek: ELEMENT_OUT, Clear: CLEARS },
  },
  {
    type: "System.Collections.Queue",
    members: { Enqueue: STORES, Dequeue: TAKES_ELEMENT, Peek: ELEMENT, Clear: CLEARS },
  },
  { type: "System.Collections.Stack", members: { Push: STORES, Pop: TAKES_ELEMENT, Peek: ELEMENT, Clear: CLEARS } },
  { type: "System.Collections.Generic.KeyValuePair", members: { Create: takes("*", { storedIn: "result" }) } },
  {
    type: "System.Collections.Generic.KeyValuePair`2",
    members: {
      ".ctor": takes("*", { storedIn: "result" }),
      ...each("get_Key get_Value", ELEMENT),
      Deconstruct: ELEMENT_OUT,
    },
  },
  { type: "System.Collections.DictionaryEntry", members: each("get_Key get_Value", ELEMENT) },
  {
    type: "System.Collections.Generic.CollectionExtensions",
    members: {
      TryAdd: { ...takes("key value", { storedIn: "dictionary" }), ...MAY_REFUSE },
      ...each("AddRange InsertRange", takes("source", { copiedInto: "list" })),
      GetValueOrDefault: { result: { elementOf: "dictionary" } },
      ...each("AsReadOnly Remove", MAY_KEEP),
    },
  },
  ...types("System.Collections.ObjectModel", "Collection`1 ReadOnlyCollection`1 ReadOnlyDictionary`2", {
    ".ctor": takes("*", { storedIn: "result" }),
  }),
  { type: "System.Collections.ObjectModel.Collection`1", members: { SetItem: REPLACES } },
  ...withTrait("takesCopies", "System", "Array ArraySegment`1 Memory`1 Span`1"),
  {
    type: "System.Array",
    members: {
      ForEach: { ...BORROWS, ...VISITS },
      ...each("IndexOf LastIndexOf", BORROWS),
      SetValue: STORES,
      GetValue: ELEMENT,
      Clone: ELEMENTS,
      ...each("AsReadOnly ConvertAll Copy Fill Find* Resize", MAY_KEEP),
    },
  },

  {
    type: "System.Collections.Concurrent.IProducerConsumerCollection`1",
    members: {
      ...each("Add Enqueue Push* TryAdd", STORES),
      ...each("TryDequeue TryPop TryTake", REMOVES),
      TryPeek: ELEMENT_OUT,
      Clear: CLEARS,
    },
  },
  {
    type: "System.Collections.Concurrent.ConcurrentDictionary`2",
    members: {
      AddOrUpdate: [
        PASSES_TO_FACTORY,
        { ...STORES, ...ELEMENT, ...role("storesCallbackResult", "replacesElement", "takesKey") },
      ],
      GetOrAdd: [PASSES_TO_FACTORY, { ...STORES, ...ELEMENT, ...role("storesCallbackResult", "keepsOldValue") }],
      TryUpdate: STORES,
    },
  },
  {
    type: "System.Collections.Concurrent.BlockingCollection`1",
    // It holds two SemaphoreSlims, whose wait handles it never creates.
    traits: ["lightweight", "throwsAfterDispose"],
    members: {
      Add: takes("item", { storedIn: "receiver" }),
      TryAdd: { ...takes("item", { storedIn: "receiver" }), ...MAY_REFUSE },
      ...each("AddToAny TryAddToAny", takes("item", "handedOver")),
      Take: TAKES_ELEMENT,
      TryTake: REMOVES,
      GetConsumingEnumerable: ELEMENTS,
    },
  },
  // A change to an immutable collection gives another one, so the element is not in the receiver afterwards.
  ...types(
    "System.Collections.Immutable",
    "IImmutableList`1 IImmutableSet`1 IImmutableDictionary`2 IImmutableQueue`1 IImmutableStack`1",
    { "*": GIVES_CHANGED_COPY },
  ),
  // These are an `ICollection<T>` too, whose rows would otherwise come first.
  ...types(
    "System.Collections.Immutable",
    `ImmutableArray\`1 ImmutableDictionary\`2 ImmutableHashSet\`1 ImmutableList\`1 ImmutableSortedDictionary\`2
     ImmutableSortedSet\`1`,
    each("Add* Clear Remove*", GIVES_CHANGED_COPY),
  ),
  ...types("System.Collections.Immutable", "ImmutableArray`1 ImmutableList`1", { "Insert*": GIVES_CHANGED_COPY }),
  ...types(
    "System.Collections.Immutable",
    `ImmutableArray ImmutableDictionary ImmutableHashSet ImmutableInterlocked ImmutableList ImmutableQueue
     ImmutableSortedDictionary ImmutableSortedSet ImmutableStack`,
    { "*": MAY_KEEP },
  ),
  ...types("System.Collections.Frozen", "FrozenDictionary FrozenSet", { "*": MAY_KEEP }),

  {
    type: "System.Linq.Enumerable",
    members: {
      ...each("ElementAt* First* Last* MaxBy MinBy Single*", SOURCE_ELEMENT),
      ...each(`${REORDERINGS} AsEnumerable ToArray ToHashSet ToList`, SOURCE_ELEMENTS),
      ...each(KEYED_REORDERINGS, {
        ...SOURCE_ELEMENTS,
        parameters: { keySelector: { neededBy: "result" }, "*": "borrowed" },
      }),
      ...each(FILTERS, { ...SOURCE_ELEMENTS, parameters: { predicate: { neededBy: "result" }, "*": "borrowed" } }),
      Select: role("mapsElements"),
      ToDictionary: { having: ["elementSelector"], selector: "elementSelector", ...role("mapsElements") },
      "Select*": { result: { elementsOf: "source" }, parameters: { selector: { neededBy: "result" } } },
      ...each("All Any Contains Count LongCount", BORROWS),
      ...each("Average Max Min Sum", [BORROWS, { having: ["selector"], ...VISITS }]),
      // Select, GroupBy, Concat and the rest may carry the elements into their result in any shape.
      "*": [MAY_KEEP, { having: ["predicate"], ...VISITS }],
    },
  },
  {
    type: "System.Linq.Queryable",
    // A query runs when it is enumerated, and needs its source's context until then.
    members: each(`${FILTERS} ${REORDERINGS} ${KEYED_REORDERINGS} GroupBy Select*`, viewOf("source")),
  },
  {
    type: "System.Threading.Tasks.Parallel",
    members: { "For*": [takes("body", "borrowed"), MAY_KEEP] },
  },
];
