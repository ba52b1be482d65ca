import { createRequire } from "node:module";
import { loadParser } from "../../server/src/syntax/parser.ts";
import type { SourceFile } from "../../server/src/syntax/source-file.ts";

const { resolve } = createRequire(import.meta.url);

export const wasmFiles = {
  runtimeWasm: resolve("web-tree-sitter/web-tree-sitter.wasm"),
  grammarWasm: resolve("tree-sitter-c-sharp/tree-sitter-c_sharp.wasm"),
};

export const parser = await loadParser(wasmFiles);

export function parse(text: string, options: { path?: string; symbols?: Iterable<string> } = {}): SourceFile {
  return parser.parseSourceFile(options.path ?? "Test.cs", text, new Set(options.symbols));
}
