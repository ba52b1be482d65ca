// The call that frees what one of the framework's allocators gives.

import { isGCHandle } from "../../lifetime/collection/raw-types.ts";
import type { MethodSymbol, Type } from "../../semantics/symbols.ts";
import { isNamed, symbolOf } from "../../semantics/types.ts";
import type { Code } from "../text/code.ts";
import type { Editor } from "../text/editor.ts";
import { frameworkName, typeName } from "../text/type-names.ts";

const MARSHAL = "System.Runtime.InteropServices.Marshal";
const NATIVE_MEMORY = "System.Runtime.InteropServices.NativeMemory";

/** The allocator's type, a pattern for its name, and what that name becomes. The first match counts. */
const RELEASES: readonly (readonly [string, RegExp, string])[] = [
  [MARSHAL, /^SecureStringTo(\w+)$/, "ZeroFree$1"],
  [MARSHAL, /^\w*(HGlobal|CoTaskMem|BSTR)\w*$/, "Free$1"],
  [NATIVE_MEMORY, /^(Aligned)?\w+$/, "$1Free"],
];

export function isRawHandle(type: Type): boolean {
  return type.kind === "pointer" || isNamed(type, "System.IntPtr") || isNamed(type, "System.UIntPtr");
}

export type Release = (editor: Editor, value: Code, offset: number) => Code;

/** `holder` is the type of the variable in which the allocation is kept. */
export function releaseFor(allocator: MethodSymbol | undefined, holder: Type): Release | undefined {
  if (isGCHandle(holder)) return ({ print }, value) => `${print.call(`${value}.Free`)};`;
  const row = RELEASES.find(([type, name]) => allocator?.containingType.fullName === type && name.test(allocator.name));
  if (!allocator || !row || !isRawHandle(holder)) return undefined;
  const [type, name, replacement] = row;
  const { returnType } = allocator;
  const fits = returnType.kind === "pointer" ? holder.kind === "pointer" : symbolOf(holder) === symbolOf(returnType);
  return (editor, value, offset) => {
    const cast = returnType.kind === "pointer" ? "(void*)" : `(${typeName(editor, returnType, offset)})`;
    const callee = `${frameworkName(editor, type, offset)}.${allocator.name.replace(name, replacement)}`;
    return `${editor.print.call(callee, fits ? value : cast + value)};`;
  };
}

/** What a handle is set to once it is released. */
export function emptyHandle(editor: Editor, type: Type, offset: number): Code {
  if (type.kind === "pointer") return "null";
  const name = typeName(editor, type, offset);
  if (isGCHandle(type)) return editor.site.compilation.oldestLanguageVersion >= 7.1 ? "default" : `default(${name})`;
  return /^nu?int$/.test(name) ? "0" : `${name}.Zero`;
}

/** Releases a handle only if it is set, and then unsets it. */
export function releaseOnce(editor: Editor, handle: Code, type: Type, release: Code, offset: number): Code {
  const { print } = editor;
  if (isGCHandle(type)) return print.control("if", `${handle}.IsAllocated`, release);
  const empty = emptyHandle(editor, type, offset);
  return print.control("if", `${handle} != ${empty}`, print.lines(release, `${handle} = ${empty};`));
}
