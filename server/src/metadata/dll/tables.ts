/** Random access to the metadata tables and heaps. Nothing is copied or decoded until a cell is read. */
import { type ByteReader, MetadataError } from "./bytes.ts";
import type { MetadataStreams } from "./image.ts";
import { type ColumnType, SCHEMA, TABLE_NAMES, type TableName, tagBits } from "./schema.ts";

interface Column {
  readonly offset: number;
  readonly width: number;
}

/** Rows are numbered from 1, as in the file, where 0 means none. */
export class Table<ColumnName extends string> {
  readonly rowCount: number;
  readonly #data: ByteReader;
  readonly #rowSize: number;
  readonly #columns: Readonly<Record<ColumnName, Column>>;
  readonly #isSorted: boolean;

  constructor(data: ByteReader, rowSize: number, columns: Record<ColumnName, Column>, isSorted: boolean) {
    this.rowCount = data.length / rowSize;
    this.#data = data;
    this.#rowSize = rowSize;
    this.#columns = columns;
    this.#isSorted = isSorted;
  }

  get(row: number, column: ColumnName): number {
    if (row < 1 || row > this.rowCount) throw this.#data.malformed();
    const { offset, width } = this.#columns[column];
    const cell = this.#data.seek((row - 1) * this.#rowSize + offset);
    return width === 2 ? cell.u16() : cell.u32();
  }

  /** The rows with a value in the table's key column, by which compilers sort it. */
  rowsWith(key: ColumnName, value: number): number[] {
    const rows: number[] = [];
    for (let row = this.#isSorted ? this.#firstAtLeast(key, value) : 1; row <= this.rowCount; row++) {
      if (this.get(row, key) === value) rows.push(row);
      else if (this.#isSorted) break;
    }
    return rows;
  }

  /** The rows of `target` that a row owns: from where its column points up to where the next row's does. */
  ownedRows(row: number, column: ColumnName, target: { rowCount: number }, indirection: Table<"target">): number[] {
    const isIndirect = indirection.rowCount > 0;
    const limit = (isIndirect ? indirection : target).rowCount + 1;
    const end = row < this.rowCount ? Math.min(this.get(row + 1, column), limit) : limit;
    const rows: number[] = [];
    for (let each = this.get(row, column) || end; each < end; each++) {
      rows.push(isIndirect ? indirection.get(each, "target") : each);
    }
    return rows;
  }

  /** The inverse of `ownedRows`. */
  ownerOf(targetRow: number, column: ColumnName, indirection: Table<"target">): number {
    const [position = targetRow] = indirection.rowsWith("target", targetRow);
    return this.#firstAtLeast(column, position + 1) - 1;
  }

  #firstAtLeast(key: ColumnName, value: number): number {
    let low = 1;
    let high = this.rowCount + 1;
    while (low < high) {
      const middle = (low + high) >>> 1;
      if (this.get(middle, key) < value) low = middle + 1;
      else high = middle;
    }
    return low;
  }
}

export type Tables = { readonly [Name in TableName]: Table<keyof (typeof SCHEMA)[Name] & string> };

export interface Metadata extends Tables {
  string(index: number): string;
  blob(index: number, description: string): ByteReader;
}

const WIDE_HEAP = { string: 0x01, guid: 0x02, blob: 0x04 } as const;
const HAS_EXTRA_DATA = 0x40;
const SMALL_INDEX_BITS = 16;

export function readMetadata({ tables, strings, blobs }: MetadataStreams): Metadata {
  const decoded = new Map<number, string>();
  return {
    ...readTables(tables),
    string(index: number): string {
      let text = decoded.get(index);
      if (text === undefined) {
        text = strings.seek(index).zeroTerminated();
        decoded.set(index, text);
      }
      return text;
    },
    blob: (index, description) => blobs.take(blobs.seek(index).compressed(), description),
  };
}

function readTables(stream: ByteReader): Tables {
  const heapSizes = stream.seek(6).u8();
  const present = stream.skip(1).u64();
  const sorted = stream.u64();
  if (present >> BigInt(TABLE_NAMES.length) !== 0n) throw new MetadataError("the metadata has unknown tables");
  const hasBit = (mask: bigint, table: number): boolean => ((mask >> BigInt(table)) & 1n) === 1n;
  const rowCounts = new Map(TABLE_NAMES.map((name, table) => [name, hasBit(present, table) ? stream.u32() : 0]));
  if (heapSizes & HAS_EXTRA_DATA) stream.skip(4);

  function widthOf(type: ColumnType): number {
    if (typeof type === "number") return type;
    if (type === "string" || type === "guid" || type === "blob") return heapSizes & WIDE_HEAP[type] ? 4 : 2;
    const targets = typeof type === "string" ? [type] : type;
    const limit = 1 << (SMALL_INDEX_BITS - tagBits(targets));
    return targets.some((target) => target !== undefined && (rowCounts.get(target) ?? 0) >= limit) ? 4 : 2;
  }

  const entries = TABLE_NAMES.map((name, table) => {
    const columns: Record<string, Column> = {};
    let rowSize = 0;
    for (const [column, type] of Object.entries<ColumnType>(SCHEMA[name])) {
      const width = widthOf(type);
      columns[column] = { offset: rowSize, width };
      rowSize += width;
    }
    const data = stream.take(rowSize * (rowCounts.get(name) ?? 0), `the ${name} table`);
    return [name, new Table(data, rowSize, columns, hasBit(sorted, table))];
  });
  return Object.fromEntries(entries) as Tables;
}
