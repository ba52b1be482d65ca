/**
 * Copies the outline out of a tree by reading tree-sitter's `Subtree` records in WebAssembly memory, because a cursor
 * costs several marshalled calls for each node. The layout is that of `lib/src/subtree.h` on wasm32. It is not a public
 * interface, so the version of web-tree-sitter is pinned and a test compares the result with the cursor's.
 */
import type { Language, Tree } from "web-tree-sitter";
import { countBelow } from "../sorted.ts";
import type { GrammarInput } from "./input.ts";
import { CONSTRUCTS, type Outline } from "./outline.ts";

// All positions count 32-bit words. A `Subtree` is two: a pointer, or a leaf packed in place if the low bit is set.
const SUBTREE_WORDS = 2;
// The fields of the record that a pointer leads to. The `Subtree`s of its children lie just before it.
const PADDING_BYTES = 1;
const SIZE_BYTES = 4;
const CHILD_COUNT = 9;
const SYMBOL = 10;

/** Within these, only the block of a lambda holds anything for the outline. */
// biome-ignore format: a word list
const FLAT_NODES = new Set([
  "expression_statement", "local_declaration_statement", "return_statement", "throw_statement", "variable_declarator",
  "arrow_expression_clause", "using_directive", "attribute_list", "parameter_list", "binary_expression",
  "invocation_expression", "member_access_expression",
]);

export class TreeReader {
  readonly #memory: { readonly buffer: ArrayBufferLike };
  readonly #constructOfSymbol: Uint8Array;
  readonly #isFlat: Uint8Array;

  constructor(language: Language, memory: { readonly buffer: ArrayBufferLike }) {
    const names: readonly string[] = CONSTRUCTS;
    this.#memory = memory;
    this.#constructOfSymbol = Uint8Array.from(language.types, (type) => Math.max(0, names.indexOf(type)));
    this.#isFlat = Uint8Array.from(language.types, (type) => Number(FLAT_NODES.has(type)));
  }

  outline(tree: Tree, { text, offsets }: GrammarInput): Outline {
    const constructs = new Uint8Array(offsets.length);
    const ends = new Int32Array(offsets.length);
    const words = new Uint32Array(this.#memory.buffer);
    // A tree's first field is its root. The stack holds pairs of a record and the byte at which its padding starts.
    const root = words[Reflect.get(tree, 0) >>> 2] ?? 1;
    const stack = root & 1 ? [] : [root >>> 2, 0];
    let nextBrace = -1;
    while (stack.length > 0) {
      const paddingByte = stack.pop() ?? 0;
      const record = stack.pop() ?? 0;
      const startByte = paddingByte + (words[record + PADDING_BYTES] ?? 0);
      const endByte = startByte + (words[record + SIZE_BYTES] ?? 0);
      const symbol = (words[record + SYMBOL] ?? 0) & 0xffff;
      // The text is UTF-16, two bytes to a character.
      const start = startByte >>> 1;
      const end = endByte >>> 1;
      const construct = this.#constructOfSymbol[symbol];
      if (construct) {
        const first = countBelow(offsets, start);
        constructs[first] = construct;
        ends[first] = countBelow(offsets, end);
      }
      if (this.#isFlat[symbol]) {
        if (nextBrace < start) nextBrace = indexOrEnd(text, "{", start);
        if (nextBrace >= end) continue;
      }
      pushChildren(words, record, endByte, stack);
    }
    return { constructs, ends };
  }
}

/** Pushes the last child first, so that nodes are visited in source order. Leaves are only stepped over. */
function pushChildren(words: Uint32Array, record: number, endByte: number, stack: number[]): void {
  let position = endByte;
  const firstSlot = record - (words[record + CHILD_COUNT] ?? 0) * SUBTREE_WORDS;
  for (let slot = record - SUBTREE_WORDS; slot >= firstSlot; slot -= SUBTREE_WORDS) {
    const pointer = words[slot] ?? 0;
    if (pointer & 1) {
      // The last two bytes of a packed leaf are its padding and its size.
      const lengths = words[slot + 1] ?? 0;
      position -= ((lengths >>> 16) & 0xff) + (lengths >>> 24);
      continue;
    }
    const child = pointer >>> 2;
    position -= (words[child + PADDING_BYTES] ?? 0) + (words[child + SIZE_BYTES] ?? 0);
    if (words[child + CHILD_COUNT] !== 0) stack.push(child, position);
  }
}

function indexOrEnd(text: string, character: string, from: number): number {
  const index = text.indexOf(character, from);
  return index < 0 ? text.length : index;
}
