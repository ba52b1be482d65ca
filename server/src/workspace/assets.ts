// The data that the analyzer needs at run time: the parser's WebAssembly and the snapshots of the frameworks.
import { existsSync, readFileSync } from "node:fs";
import { fileURLToPath } from "node:url";
import { Frameworks } from "../metadata/snapshot/frameworks.ts";
import { type CSharpParser, loadParser } from "../syntax/parser.ts";

export interface Assets {
  readonly parser: CSharpParser;
  readonly frameworks: Frameworks;
}

let loading: Promise<Assets> | undefined;

/** Loads them once in a process. */
export function loadAssets(): Promise<Assets> {
  loading ??= load();
  return loading;
}

async function load(): Promise<Assets> {
  const frameworksFolder = locate("frameworks", "../..");
  return {
    frameworks: new Frameworks((path) => readFileSync(`${frameworksFolder}/${path}`)),
    parser: await loadParser({
      runtimeWasm: readFileSync(locate("web-tree-sitter.wasm", "../../../node_modules/web-tree-sitter")),
      grammarWasm: readFileSync(locate("tree-sitter-c_sharp.wasm", "../../../node_modules/tree-sitter-c-sharp")),
    }),
  };
}

/** An asset is beside the bundle or, when tests run this very file, in the folder that the build copies it from. */
function locate(name: string, sourceFolder: string): string {
  const bundled = fileURLToPath(new URL(name, import.meta.url));
  const inSourceTree = fileURLToPath(new URL(`${sourceFolder}/${name}`, import.meta.url));
  return existsSync(bundled) || !existsSync(inSourceTree) ? bundled : inSourceTree;
}
