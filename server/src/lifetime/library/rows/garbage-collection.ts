import type { TypeRow } from "../row.ts";

export type CollectionRole = "keepsAlive" | "suppressesFinalizer";

export type CollectionTrait = "worksOnlyWhileAlive";

export const garbageCollectionRows: readonly TypeRow[] = [
  {
    type: "System.GC",
    members: { KeepAlive: { roles: ["keepsAlive"] }, SuppressFinalize: { roles: ["suppressesFinalizer"] } },
  },
  { type: "System.Threading.Timer", traits: ["worksOnlyWhileAlive"] },
];
