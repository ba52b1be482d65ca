import { setFlagsFromString } from "node:v8";
import { Edit, Language, Parser, type ParseState, type Tree } from "web-tree-sitter";
import type { GrammarInput } from "./input.ts";
import { MemberShapes } from "./member-shapes.ts";
import type { Outline } from "./outline.ts";
import { TreeReader } from "./tree-reader.ts";

// Node's type definitions leave WebAssembly out.
declare const WebAssembly: {
  readonly Memory: new (pages: { initial: number; maximum: number }) => { readonly buffer: ArrayBufferLike };
};

/** Each is the bytes of the file or its path. */
export interface WasmFiles {
  readonly runtimeWasm: Uint8Array | string;
  readonly grammarWasm: Uint8Array | string;
}

/** The limits that web-tree-sitter's module declares for its memory, in pages of 64 KB. */
const MEMORY_PAGES = { initial: 512, maximum: 32768 };

/** The binding's buffer holds 10 KB, and it takes the length of a longer piece on trust. */
const PIECE_LENGTH = 4096;

/**
 * A tree takes up to 420 bytes for each character of the grammar's input, which for real code is under a tenth of the
 * file. Higher, a file could exhaust WebAssembly's 2 GB, which no later parse survives; lower refuses generated files.
 */
const MAX_INPUT_LENGTH = 2_500_000;

/** Tree-sitter's runtime exists once in a thread, so load this once. */
export async function loadGrammar({ runtimeWasm, grammarWasm }: WasmFiles): Promise<Grammar> {
  const wasmMemory = new WebAssembly.Memory(MEMORY_PAGES);
  const runtime = typeof runtimeWasm === "string" ? { locateFile: () => runtimeWasm } : { wasmBinary: runtimeWasm };
  await Parser.init({ ...runtime, wasmMemory });
  // Optimizing the grammar's huge lexer costs V8 more than it saves. The runtime, which is loaded by now, gains by it.
  setFlagsFromString("--no-wasm-dynamic-tiering");
  setFlagsFromString("--no-wasm-tier-up");
  const language = await Language.load(grammarWasm);
  return new Grammar(new Parser().setLanguage(language), new TreeReader(language, wasmMemory));
}

/** A tree and the text that it was parsed from. Its holder deletes the tree. */
export interface ParsedText {
  readonly text: string;
  readonly tree: Tree;
}

export class Grammar {
  readonly shapes = new MemberShapes();
  readonly #parser: Parser;
  readonly #reader: TreeReader;

  constructor(parser: Parser, reader: TreeReader) {
    this.#parser = parser;
    this.#reader = reader;
  }

  /**
   * Returns `undefined` at the first error. Tree-sitter's own recovery is not used: it can take quadratic time, it often
   * gives up a whole class, and its result depends on the edits that went before.
   */
  parse(text: string, previous?: ParsedText): ParsedText | undefined {
    if (text.length > MAX_INPUT_LENGTH) throw new RangeError("The file has too many declarations to parse.");
    const edited = previous && editedCopy(previous, text);
    const read = (offset: number): string => text.slice(offset, offset + PIECE_LENGTH);
    const tree = this.#parser.parse(read, edited, { progressCallback: stopsAtError });
    edited?.delete();
    if (tree && !tree.rootNode.hasError) return { text, tree };
    // Without a reset the next parse would resume this one.
    this.#parser.reset();
    tree?.delete();
    return undefined;
  }

  accepts(text: string): boolean {
    const parsed = this.parse(text);
    parsed?.tree.delete();
    return parsed !== undefined;
  }

  outline({ tree }: ParsedText, input: GrammarInput): Outline {
    return this.#reader.outline(tree, input);
  }
}

function stopsAtError(state: ParseState): boolean {
  return state.hasError;
}

/** Edits a copy, so that the last good tree outlives a parse that fails. */
function editedCopy({ text: before, tree }: ParsedText, after: string): Tree {
  const shorter = Math.min(before.length, after.length);
  let prefix = 0;
  while (prefix < shorter && before.charCodeAt(prefix) === after.charCodeAt(prefix)) prefix++;
  let oldEnd = before.length;
  let newEnd = after.length;
  while (oldEnd > prefix && newEnd > prefix && before.charCodeAt(oldEnd - 1) === after.charCodeAt(newEnd - 1)) {
    oldEnd--;
    newEnd--;
  }
  const copy = tree.copy();
  // The grammar's input is a single line.
  copy.edit(
    new Edit({
      startIndex: prefix,
      oldEndIndex: oldEnd,
      newEndIndex: newEnd,
      startPosition: { row: 0, column: prefix },
      oldEndPosition: { row: 0, column: oldEnd },
      newEndPosition: { row: 0, column: newEnd },
    }),
  );
  return copy;
}
