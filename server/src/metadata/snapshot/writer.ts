/** Lays declarations out as snapshot files, and writes the index through which `frameworks.ts` finds them. */

import { compareText } from "../../syntax/collections.ts";
import type { Member, TypeHeader } from "../declarations.ts";
import { isExtensionMember } from "../lazy-type.ts";
import { splitFullName } from "../type-names.ts";
import { printHeader, printMember } from "./printer.ts";
import { GLOBAL_NAMESPACE, MEMBER_INDENT } from "./vocabulary.ts";

export interface SnapshotType {
  readonly header: TypeHeader;
  readonly members: readonly Member[];
}

/** A type and the bytes that it takes in a file. */
export interface PlacedType extends SnapshotType {
  /** Relative to the folder of all frameworks. */
  readonly file: string;
  readonly offset: number;
  readonly length: number;
}

const encoder = new TextEncoder();

export function writeAssembly(file: string, types: readonly SnapshotType[]): { text: string; placed: PlacedType[] } {
  const placed: PlacedType[] = [];
  let text = "";
  let offset = 0;
  for (const type of types.toSorted((a, b) => compareText(a.header.fullName, b.header.fullName))) {
    const members = type.members.map((member) => `${MEMBER_INDENT}${printMember(member)}\n`).sort();
    const block = `${printHeader(type.header)}\n${members.join("")}`;
    const { length } = encoder.encode(block);
    placed.push({ ...type, file, offset, length });
    text += block;
    offset += length;
  }
  return { text, placed };
}

/** `assemblyNames` are all that the framework answers for, including those that only forward their types. */
export function writeIndex(assemblyNames: readonly string[], types: readonly PlacedType[]): string {
  const files = [...new Set(types.map((type) => type.file))].sort();
  const lines = new Map<string, string[]>();
  function add(section: string, entry: string): void {
    const entries = lines.get(section) ?? [];
    lines.set(section, entries);
    entries.push(entry);
  }

  for (const { header, members, file, offset, length } of types) {
    const { path } = splitFullName(header.fullName);
    const namespace = header.namespace || GLOBAL_NAMESPACE;
    add(`types ${namespace}`, `${path}=${files.indexOf(file)},${offset},${length}`);
    const extensions = new Set(members.filter(isExtensionMember).map((member) => member.name));
    for (const name of extensions) add(`extensions ${namespace}`, `${name}=${path}`);
  }
  const sections = [...lines].map(([section, entries]) => `${section}\t${entries.sort().join(" ")}\n`).sort();
  return `assemblies\t${assemblyNames.toSorted().join(" ")}\nfiles\t${files.join(" ")}\n${sections.join("")}`;
}
