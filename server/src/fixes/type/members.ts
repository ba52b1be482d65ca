// Adds fields, methods, interfaces and modifiers to a type's declaration.
import { hasStatedLayout } from "../../lifetime/library/attributes.ts";
import type { FieldSymbol, Location, TypeSymbol } from "../../semantics/symbols.ts";
import { findMembers } from "../../semantics/types.ts";
import { type Declaration, hasModifier, type Member, type TypeDeclaration } from "../../syntax/ast.ts";
import { type SourceFile, textAt } from "../../syntax/source-file.ts";
import { encloses, type Span } from "../../syntax/span.ts";
import type { Editors } from "../define.ts";
import type { TypeSite } from "../site.ts";
import { collisionsOf } from "../structure/locals.ts";
import { nearest, type Path, pathTo } from "../structure/path.ts";
import { removeLines } from "../structure/removal.ts";
import { spread, unfold } from "../structure/unfold.ts";
import { type Code, indent } from "../text/code.ts";
import type { Editor } from "../text/editor.ts";
import {
  hasBalancedDirectives,
  indentationAt,
  isBlankLine,
  occurrencesOf,
  onOneLine,
  skipSpace,
  skipSpaceBack,
  startsLine,
  withComments,
  withTrailingComment,
} from "../text/layout.ts";
import { camelCase, firstFree, wordsOf } from "../text/names.ts";
import { frameworkName } from "../text/type-names.ts";

/** One declaration of a type, of which a partial type has several. */
export interface Part {
  readonly file: SourceFile;
  readonly path: Path;
  readonly syntax: TypeDeclaration;
  readonly braces: Span;
  readonly isReadonly: boolean;
}

/** A designer rewrites these files, or a build does. */
const GENERATED_FILE = /\.(?:designer|g|g\.i|generated)\.cs$/i;

/** The part that holds `near`, unless a tool writes that one and a person another. */
export function partFor({ type }: TypeSite, near?: Location): Part | undefined {
  const parts = type.declarations.flatMap(({ file, name }): Part[] => {
    const path = pathTo(file, name);
    const syntax = nearest(path, "class", "struct");
    if (!syntax?.braces || syntax.isIncomplete || syntax.name.start !== name.start) return [];
    const isReadonly = hasModifier(syntax, "readonly");
    return [{ file, path: path.slice(0, path.indexOf(syntax) + 1), syntax, braces: syntax.braces, isReadonly }];
  });
  const written = parts.filter(({ file }) => !GENERATED_FILE.test(file.path));
  const holds = (part: Part): boolean => part.file === near?.file && encloses(part.syntax, near.span);
  return written.find(holds) ?? written[0] ?? parts.find(holds) ?? parts[0];
}

/** The same, for a fix that may add a field. Native code relies on the fields of a type that states its layout. */
export function extensiblePartFor(site: TypeSite, near?: Location): Part | undefined {
  return hasStatedLayout(site.type) ? undefined : partFor(site, near);
}

/** The indentation of the members, once a type that is written on one line has been spread over several. */
function openUp(editor: Editor, { path, syntax, braces }: Part): string {
  const { file, style } = editor;
  editor.claim(syntax.name.start);
  const outer = unfold(editor, path);
  if (onOneLine(file, braces.start, braces.end)) spread(editor, { items: syntax.members, braces }, outer, true);
  const first = syntax.members.find(({ start }) => startsLine(file, start));
  return first ? indentationAt(file, first.start) : outer + style.indentUnit;
}

/** Adds members after `anchor`, or at the end. */
export function addMembers(editor: Editor, part: Part, code: Code, anchor?: Span): void {
  const { file, style } = editor;
  const indentation = openUp(editor, part);
  const offset = anchor ? withTrailingComment(file, anchor).end : skipSpaceBack(file, part.braces.end - 1);
  const isFirst = offset === part.braces.start + 1 && editor.once(`member of ${part.syntax.start}`);
  editor.insert(offset, style.lineBreak.repeat(isFirst ? 1 : 2) + indentation + indent(code, indentation));
}

/** Adds a field after the last one of its kind, or at the top. */
export function addField(editor: Editor, part: Part, code: Code): void {
  const { file, style } = editor;
  const { syntax, braces } = part;
  const indentation = openUp(editor, part);
  const isStatic = /\bstatic\b/.test(code);
  const isUnconditional = ({ end }: Span): boolean => hasBalancedDirectives(file, { start: braces.start, end });
  const fields = syntax.members.filter(
    (member) => member.kind === "field" && !member.isEvent && isUnconditional(member),
  );
  const isSameKind = (field: Member): boolean =>
    (hasModifier(field, "static") || hasModifier(field, "const")) === isStatic;
  const isReadonlyPeer = (field: Member): boolean =>
    isSameKind(field) && hasModifier(field, "readonly") && /\breadonly\b/.test(code);
  const last = fields.findLast(isReadonlyPeer) ?? fields.findLast(isSameKind) ?? (isStatic ? undefined : fields.at(-1));
  const text = indentation + indent(code, indentation);
  if (last) {
    const peers = fields.filter(isSameKind);
    const isSpaced =
      peers.length > 1 &&
      peers.slice(1).every((f) => isBlankLine(file, file.lines.lineAt(withComments(file, f).start) - 1));
    editor.insert(
      withTrailingComment(file, last).end,
      style.lineBreak.repeat(isSpaced || !isSameKind(last) ? 2 : 1) + text,
    );
    return;
  }
  const { end } = withTrailingComment(file, { start: braces.start, end: braces.start + 1 });
  const isEmpty = syntax.members.length === 0;
  const isFirst = editor.once(`member of ${syntax.start}`);
  const isCrowded = isFirst && !isEmpty && !isBlankLine(file, file.lines.lineAt(end) + 1);
  // A second new field goes below the first, after the line break that the first has added for the blank line.
  const hasGap = !isFirst && !isEmpty && !isBlankLine(file, file.lines.lineAt(end) + 1);
  editor.insert(end, hasGap ? text + style.lineBreak : style.lineBreak + text + (isCrowded ? style.lineBreak : ""));
}

export function removeMember(editor: Editor, member: Span): void {
  removeLines(editor, withComments(editor.file, member));
}

export function addInterface(editor: Editor, { syntax }: Part, fullName: string): void {
  const name = frameworkName(editor, fullName, syntax.name.start);
  editor.claim(syntax.name.start);
  if (syntax.baseList) editor.insert(syntax.baseList.end, `, ${name}`);
  else editor.insert(syntax.signatureEnd, ` : ${name}`);
}

/** Each candidate is a list of words. */
export function newFieldName(
  editor: Editor,
  type: TypeSymbol,
  candidates: readonly (readonly string[])[],
  isStatic = false,
): string {
  const prefix = isStatic ? editor.style.staticFieldPrefix : editor.style.fieldPrefix;
  const names = candidates.map((words) => camelCase(words.flatMap(wordsOf))).filter((name) => name !== "");
  const texts = type.declarations.map(({ file, span }) => textAt(file, span));
  const isTaken = (name: string): boolean =>
    findMembers(type, name).some((member) => member.containingType === type || member.accessibility !== "private") ||
    // It could be hidden by a local, or hide something that the type uses.
    texts.some((text) => occurrencesOf(name, text.replace(/\/\/.*/g, "")).length > 0) ||
    !editor.once(`field ${name}`);
  return firstFree(
    names.map((name) => prefix + name),
    isTaken,
  );
}

/** How code at `at` refers to a field or an auto-property of its own object. */
export function referenceTo(editor: Editor, field: FieldSymbol, at?: Span): Code {
  const { declaration } = field;
  const name = declaration?.file.text[declaration.name.start] === "@" ? `@${field.name}` : field.name;
  if (field.isStatic || field.associated?.kind === "parameter") return name;
  const isDeclaredAt = (start: number): boolean => {
    const node = pathTo(editor.file, { start, end: start + name.length }).at(-1);
    return node?.kind === "parameter" || node?.kind === "variable-declarator" || node?.kind === "variable-designation";
  };
  return at && collisionsOf(editor.file, name, at).some(isDeclaredAt) ? `this.${name}` : editor.print.ownField(name);
}

export function removeModifier(editor: Editor, declaration: Declaration, keyword: string): void {
  const modifier = declaration.modifiers.find((one) => one.keyword === keyword);
  if (modifier) editor.replace({ start: modifier.start, end: skipSpace(editor.file, modifier.end) }, "");
}

export function makeWritable(editors: Editors, { declaration }: FieldSymbol): void {
  const syntax = declaration && nearest(pathTo(declaration.file, declaration.name), "field");
  if (syntax && editors(declaration.file).once(`writable ${syntax.start}`))
    removeModifier(editors(declaration.file), syntax, "readonly");
}

/** Whether a member is inside an `#if` of its own, so that other members cannot refer to it in every build. */
export function isConditional({ declaration, containingType }: FieldSymbol): boolean {
  const part = containingType.declarations.find(
    ({ file, span }) => file === declaration?.file && encloses(span, declaration.span),
  );
  return (
    part !== undefined &&
    declaration !== undefined &&
    !hasBalancedDirectives(part.file, { start: part.name.start, end: declaration.name.start })
  );
}

/** Whether another build of the type has a `Dispose` or a finalizer, with which a new one would collide. */
export function hasInactiveDisposal({ declarations, name }: TypeSymbol): boolean {
  const member = new RegExp(
    String.raw`\b(?:void|ValueTask)\s+(?:[\w.]+\.)?Dispose|~${name}\b|\bI(?:Async)?Disposable\s*[,{\r\n]`,
  );
  return declarations.some(({ file, span }) =>
    file.inactiveRegions.some((region) => encloses(span, region) && member.test(textAt(file, region))),
  );
}
