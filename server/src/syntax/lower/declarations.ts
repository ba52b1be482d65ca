/** Files, namespaces and types. */
import type {
  Attribute,
  BaseList,
  BodyRef,
  CompilationUnit,
  DelegateDeclaration,
  EnumDeclaration,
  EnumMember,
  ExtensionDeclaration,
  Identifier,
  Member,
  NamespaceDeclaration,
  NamespaceMember,
  TypeDeclaration,
  UsingDirective,
} from "../ast.ts";
import { NONE } from "../collections.ts";
import type { Span } from "../span.ts";
import { skipBody } from "./bodies.ts";
import { readExpression } from "./expressions.ts";
import { type Header, readHeader, readMember } from "./members.ts";
import { readLabel } from "./operands.ts";
import { type Reader, Unreadable } from "./reader.ts";
import {
  readAttributeList,
  readAttributes,
  readConstraints,
  readParameterOrReceiver,
  readParameters,
  readTypeParameters,
} from "./signatures.ts";
import { readType, readTypeWithRef } from "./types.ts";

interface NamespaceContent {
  readonly externAliases: Identifier[];
  readonly usings: UsingDirective[];
  readonly attributes: Attribute[];
  readonly members: NamespaceMember[];
  topLevel: BodyRef<"top-level"> | undefined;
}

export function readCompilationUnit(reader: Reader): CompilationUnit {
  return { kind: "compilation-unit", start: 0, end: reader.text.length, ...readNamespaceContent(reader) };
}

/** Runs `read` on the construct at the reader. If that fails, the construct is lost and its neighbours are kept. */
function contain<T>(reader: Reader, read: (reader: Reader) => T): T | undefined {
  const { depth, index, constructEnd } = reader;
  try {
    reader.enter();
    return reader.leave(read(reader));
  } catch (error) {
    if (!(error instanceof Unreadable)) throw error;
    reader.lostDeclarations++;
    reader.depth = depth;
    reader.isInQuery = false;
    reader.seek(Math.max(constructEnd, index + 1));
    return undefined;
  }
}

function readNamespaceContent(reader: Reader): NamespaceContent {
  const content: NamespaceContent = { externAliases: [], usings: [], attributes: [], members: [], topLevel: undefined };
  let broken: Span | undefined;
  while (!reader.is("}") && !reader.is("end-of-file")) {
    const start = reader.start;
    const isStatement = reader.construct === "block" || reader.construct.endsWith("_statement");
    if (reader.is(";")) reader.next();
    else if (isStatement) {
      reader.seek(reader.constructEnd);
      const first = content.topLevel ?? broken ?? { start };
      content.topLevel = { start: first.start, end: reader.end, bodyKind: "top-level" };
    } else if (reader.is("broken-member")) {
      // It may have been a statement, and the others mean little without it, so their body takes it in.
      reader.next();
      broken ??= { start, end: reader.end };
      if (content.topLevel && content.members.length === 0) content.topLevel = { ...content.topLevel, end: reader.end };
    } else contain(reader, () => readNamespaceItem(reader, content));
  }
  return content;
}

function readNamespaceItem(reader: Reader, content: NamespaceContent): void {
  switch (reader.construct) {
    case "using_directive":
      content.usings.push(readUsingDirective(reader));
      break;
    case "extern_alias_directive":
      reader.seek(reader.index + 2);
      content.externAliases.push(reader.identifier());
      reader.expect(";");
      break;
    case "global_attribute":
      readAttributeList(reader, content.attributes);
      break;
    case "namespace_declaration":
    case "file_scoped_namespace_declaration":
      content.members.push(readNamespace(reader));
      break;
    default:
      content.members.push(readTypeDeclaration(reader) ?? reader.fail());
  }
}

function readUsingDirective(reader: Reader): UsingDirective {
  const start = reader.start;
  const isGlobal = reader.accept("global");
  reader.expect("using");
  const isStatic = reader.accept("static");
  reader.accept("unsafe");
  const alias = readLabel(reader, "=");
  const target = readType(reader);
  reader.expect(";");
  return { kind: "using-directive", start, end: reader.end, isGlobal, isStatic, alias, target };
}

function readNamespace(reader: Reader): NamespaceDeclaration {
  const start = reader.start;
  const name: Identifier[] = [];
  reader.next();
  do name.push(reader.identifier());
  while (reader.accept("."));
  const open = reader.start;
  const isFileScoped = reader.accept(";");
  if (!isFileScoped) reader.expect("{");
  const { externAliases, usings, members } = readNamespaceContent(reader);
  if (!isFileScoped) reader.expect("}");
  const end = isFileScoped ? reader.text.length : reader.end;
  const braces = isFileScoped ? undefined : { start: open, end };
  return { kind: "namespace", start, end, name, braces, externAliases, usings, members };
}

/** Returns `undefined`, and consumes nothing, if the construct at the reader is not a type. */
function readTypeDeclaration(reader: Reader): TypeDeclaration | EnumDeclaration | DelegateDeclaration | undefined {
  switch (reader.construct) {
    case "class_declaration":
    case "struct_declaration":
    case "interface_declaration":
    case "record_declaration":
      return readClassLike(reader, readHeader(reader));
    case "enum_declaration":
      return readEnum(reader, readHeader(reader));
    case "delegate_declaration":
      return readDelegate(reader, readHeader(reader));
    default:
      return undefined;
  }
}

function readClassLike(reader: Reader, { start, attributes, headerStart, modifiers }: Header): TypeDeclaration {
  const isRecord = reader.accept("record");
  const kind = reader.kind === "struct" || reader.kind === "interface" ? reader.kind : "class";
  reader.accept(kind);
  const name = reader.identifier();
  const typeParameters = readTypeParameters(reader);
  const parameters = reader.is("(") ? readParameters(reader) : undefined;
  const signatureEnd = reader.end;
  const baseList = reader.is(":") ? readBaseList(reader) : undefined;
  readConstraints(reader, typeParameters);
  const open = reader.start;
  const lostBefore = reader.lostDeclarations;
  const hasBraces = reader.is("{");
  const members = hasBraces ? readMembers(reader) : NONE;
  const braces = hasBraces ? { start: open, end: reader.end } : undefined;
  reader.accept(";");
  const isIncomplete = reader.lostDeclarations > lostBefore;
  // biome-ignore format: one field a line would hide the code around it
  return {
    kind, start, end: reader.end, attributes, modifiers, headerStart, isRecord, name, typeParameters, parameters,
    signatureEnd, baseList, braces, members, isIncomplete,
  };
}

function readBaseList(reader: Reader): BaseList {
  const start = reader.start;
  reader.next();
  const types = [readType(reader)];
  const list = reader.is("(")
    ? skipBody(reader, "constructor-initializer", reader.afterBrackets(reader.index))
    : undefined;
  while (reader.accept(",")) types.push(readType(reader));
  return { kind: "base-list", start, end: reader.end, types, arguments: list };
}

function readMembers(reader: Reader): Member[] {
  const members: Member[] = [];
  reader.expect("{");
  while (!reader.accept("}")) {
    if (reader.is("end-of-file")) reader.fail();
    const member = contain(reader, readAnyMember);
    if (member) members.push(member);
  }
  return members;
}

function readAnyMember(reader: Reader): Member {
  if (reader.construct === "extension_declaration") return readExtension(reader, readHeader(reader));
  return readTypeDeclaration(reader) ?? readMember(reader);
}

function readExtension(reader: Reader, header: Header): ExtensionDeclaration {
  reader.expect("extension");
  const typeParameters = readTypeParameters(reader);
  reader.expect("(");
  const receiver = readParameterOrReceiver(reader, true);
  reader.expect(")");
  readConstraints(reader, typeParameters);
  const members = readMembers(reader);
  reader.accept(";");
  return { kind: "extension", ...header, end: reader.end, typeParameters, receiver, members };
}

function readEnum(reader: Reader, header: Header): EnumDeclaration {
  reader.expect("enum");
  const name = reader.identifier();
  const underlyingType = reader.accept(":") ? readType(reader) : undefined;
  const members = reader.is("{") ? reader.list("{", "}", readEnumMember) : NONE;
  reader.accept(";");
  return { kind: "enum", ...header, end: reader.end, name, underlyingType, members };
}

function readEnumMember(reader: Reader): EnumMember {
  const start = reader.start;
  const attributes = readAttributes(reader);
  const name = reader.identifier();
  const value = reader.accept("=") ? readExpression(reader) : undefined;
  return { kind: "enum-member", start, end: reader.end, attributes, name, value };
}

function readDelegate(reader: Reader, header: Header): DelegateDeclaration {
  reader.expect("delegate");
  const returnType = readTypeWithRef(reader);
  const name = reader.identifier();
  const typeParameters = readTypeParameters(reader);
  const parameters = readParameters(reader);
  readConstraints(reader, typeParameters);
  reader.expect(";");
  return { kind: "delegate", ...header, end: reader.end, returnType, name, typeParameters, parameters };
}
