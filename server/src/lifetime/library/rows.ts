import type { TypeRow } from "./row.ts";
import { collectionRows } from "./rows/collections.ts";
import { contentRows } from "./rows/contents.ts";
import { coreRows } from "./rows/core.ts";
import { cryptographyRows } from "./rows/cryptography.ts";
import { dataRows } from "./rows/data.ts";
import { diagnosticsRows } from "./rows/diagnostics.ts";
import { drawingRows } from "./rows/drawing.ts";
import { failingGetterRows } from "./rows/failing-getters.ts";
import { finalizationRows } from "./rows/finalization.ts";
import { garbageCollectionRows } from "./rows/garbage-collection.ts";
import { hostingRows } from "./rows/hosting.ts";
import { interopRows } from "./rows/interop.ts";
import { ioRows } from "./rows/io.ts";
import { networkingRows } from "./rows/networking.ts";
import { reactiveRows } from "./rows/reactive.ts";
import { serializationRows } from "./rows/serialization.ts";
import { taskRows } from "./rows/tasks.ts";
import { testingRows } from "./rows/testing.ts";
import { threadingRows } from "./rows/threading.ts";
import { webRows } from "./rows/web.ts";
import { windowsFormsRows } from "./rows/windows-forms.ts";

/** A type may have rows in several areas; they add up. */
export const libraryRows: readonly TypeRow[] = [
  ...garbageCollectionRows,
  ...finalizationRows,
  ...coreRows,
  ...collectionRows,
  ...taskRows,
  ...threadingRows,
  ...interopRows,
  ...ioRows,
  ...networkingRows,
  ...cryptographyRows,
  ...diagnosticsRows,
  ...dataRows,
  ...serializationRows,
  ...hostingRows,
  ...webRows,
  ...drawingRows,
  ...windowsFormsRows,
  ...reactiveRows,
  ...testingRows,
  ...contentRows,
  ...failingGetterRows,
];
