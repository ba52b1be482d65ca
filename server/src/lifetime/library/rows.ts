import type { TypeRow } from "./row.ts";
import { finalizationRows } from "./rows/finalization.ts";
import { garbageCollectionRows } from "./rows/garbage-collection.ts";
import { ioRows } from "./rows/io.ts";

/** A type may have rows in several areas; they add up. */
export const libraryRows: readonly TypeRow[] = [...garbageCollectionRows, ...finalizationRows, ...ioRows];
