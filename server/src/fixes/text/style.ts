// A file's style is what most of its code does. Where it shows nothing, `.editorconfig` decides, and then the
// defaults of the .NET tools.
import { type FieldDeclaration, hasModifier, type Member, type NamespaceMember } from "../../syntax/ast.ts";
import type { SourceFile } from "../../syntax/source-file.ts";
import type { EditorConfig, Site } from "../site.ts";
import { lineStartAt, onOneLine, skipSpace, skipSpaceBack, startsLine } from "./layout.ts";
import { configuredFieldPrefix } from "./naming-rules.ts";

export interface Style {
  readonly lineBreak: string;
  readonly indentUnit: string;
  readonly memberBraceOnNewLine: boolean;
  readonly controlBraceOnNewLine: boolean;
  /** For `else`, `catch` and `finally`. */
  readonly clauseOnNewLine: boolean;
  /** How the body of an `if` or a loop is written when it is one statement. */
  readonly singleStatement: "braced" | "nextLine" | "sameLine";
  readonly spaceAfterKeyword: boolean;
  readonly spaceBeforeArguments: boolean;
  readonly varForCreation: boolean;
  readonly varElsewhere: boolean;
  readonly usingDeclarations: boolean;
  readonly configuresAwait: boolean;
  readonly qualifiesFields: boolean;
  readonly qualifiesMethods: boolean;
  readonly writesPrivate: boolean;
  readonly documentsMembers: boolean;
  readonly fieldPrefix: string;
  readonly staticFieldPrefix: string;
}

const NO_CONFIG: EditorConfig = new Map();
const LINE_BREAKS: Readonly<Record<string, string>> = { lf: "\n", crlf: "\r\n", cr: "\r" };
const CONTROL = String.raw`^[ \t]*(?:\} ?)?(?:else )?(?:(?:if|for|foreach|while|using|lock|switch|fixed) ?\(.*\)|try|else)`;
const IF = String.raw`^[ \t]*if ?\((?:[^()\n]|\((?:[^()\n]|\([^()\n]*\))*\))*\)`;
const LOCAL = String.raw`^[ \t]*(?:using ?\(?)?`;
const EXPLICIT_TYPE = String.raw`(?!var |return |else |using |const )[\w.]+(?:<[^=;()\n]*>)?[?*]?(?:\[\])?`;

const styles = new WeakMap<SourceFile, { readonly config: EditorConfig; readonly style: Style }>();

export function styleOf(site: Site, file: SourceFile): Style {
  const config = site.editorConfigOf?.(file) ?? NO_CONFIG;
  const known = styles.get(file);
  if (known?.config === config) return known.style;
  const style = detectStyle(file, config);
  styles.set(file, { config, style });
  return style;
}

function detectStyle(file: SourceFile, config: EditorConfig): Style {
  const text = file.text.replace(/\r\n?/g, "\n").replace(/(?<![ \t])(?:[ \t]*\/\/.*|[ \t]+)$/gm, "");
  const count = (pattern: string): number => text.match(new RegExp(pattern, "gm"))?.length ?? 0;
  const vote = (yes: string, no: string): boolean | undefined => majority(count(yes), count(no));
  const option = (key: string): string | undefined => config.get(key)?.split(":")[0]?.trim().toLowerCase();
  const flag = (key: string): boolean | undefined => (option(key) === undefined ? undefined : option(key) === "true");
  const braceOption = (place: string): boolean | undefined => {
    const places = option("csharp_new_line_before_open_brace");
    return places === undefined ? undefined : places === "all" || places.includes(place);
  };

  const members = membersOf(file.unit.members);
  const fields = members.filter((member) => member.kind === "field").filter(isPrivateVariable);
  const memberBraces = memberBracesOnNewLine(file, members);
  const controlBraceOnNewLine =
    vote(String.raw`${CONTROL}\n[ \t]*\{$`, String.raw`${CONTROL} ?\{$`) ??
    braceOption("control_blocks") ??
    memberBraces ??
    true;
  // A file that mixes the two allows `var`, so it takes twice as many explicit types to rule it out.
  const varElsewhere = majority(
    2 * count(String.raw`${LOCAL}var \w+ = (?!new\b)`),
    count(String.raw`${LOCAL}${EXPLICIT_TYPE} \w+ = (?!new\b|null\b|default\b|-?\d|true|false|")`),
  );
  const varForCreation = vote(String.raw`${LOCAL}var \w+ = new\b`, String.raw`${LOCAL}${EXPLICIT_TYPE} \w+ = new\b`);
  const fieldNames = fields.flatMap((field) => field.declarators.map(({ name }) => name.text)).join("|");
  const qualifiesFields =
    (fieldNames === ""
      ? undefined
      : vote(String.raw`\bthis\.(?:${fieldNames})[.?,)]`, String.raw`(?<![\w.]|\w )(?:${fieldNames})[.?,)]`)) ??
    flag("dotnet_style_qualification_for_field") ??
    false;
  const fieldPrefix = prefixOf(fields, false) ?? configuredFieldPrefix(config, false) ?? (qualifiesFields ? "" : "_");
  const exposed = members.filter((member) => hasModifier(member, "public") || hasModifier(member, "protected"));
  const isDocumented = (member: Member): boolean =>
    file.text.startsWith("///", skipSpace(file, lineStartAt(file, skipSpaceBack(file, member.start))));
  const withPrivate = fields.filter((field) => hasModifier(field, "private")).length;

  return {
    lineBreak: mostCommon(file.text.match(/\r\n?|\n/g) ?? []) ?? LINE_BREAKS[option("end_of_line") ?? ""] ?? "\n",
    indentUnit:
      mostCommon(Array.from(text.matchAll(/^([ \t]*)(?:\S.*)?\{\n\1([ \t]+)\S/gm), (match) => match[2] ?? "")) ??
      (option("indent_style") === "tab" ? "\t" : " ".repeat(Number(option("indent_size")) || 4)),
    memberBraceOnNewLine: memberBraces ?? braceOption("methods") ?? controlBraceOnNewLine,
    controlBraceOnNewLine,
    clauseOnNewLine:
      vote(String.raw`\}\n[ \t]*(?:else|catch|finally)\b`, String.raw`^[ \t]*\} ?(?:else|catch|finally)\b`) ??
      flag("csharp_new_line_before_finally") ??
      controlBraceOnNewLine,
    singleStatement:
      mostCommon<Style["singleStatement"]>([
        ...Array(count(String.raw`${IF}\s*\{\n.*;\n[ \t]*\}`)).fill("braced"),
        ...Array(count(String.raw`${IF}\n[ \t]*[^{\s].*;$`)).fill("nextLine"),
        ...Array(count(String.raw`${IF} [^{\s].*;$`)).fill("sameLine"),
      ]) ?? (["false", "when_multiline"].includes(option("csharp_prefer_braces") ?? "") ? "nextLine" : "braced"),
    spaceAfterKeyword:
      vote(String.raw`\b(?:if|foreach|while|using) \(`, String.raw`\b(?:if|foreach|while|using)\(`) ??
      flag("csharp_space_after_keywords_in_control_flow_statements") ??
      true,
    spaceBeforeArguments:
      vote(String.raw`\b[A-Z]\w* \(`, String.raw`\b[A-Z]\w*\(`) ??
      flag("csharp_space_between_method_call_name_and_opening_parenthesis") ??
      false,
    varForCreation: varForCreation ?? flag("csharp_style_var_when_type_is_apparent") ?? varElsewhere ?? true,
    varElsewhere: varElsewhere ?? flag("csharp_style_var_elsewhere") ?? varForCreation ?? true,
    usingDeclarations:
      vote(String.raw`^[ \t]+(?:await )?using [^(=\n]+ \w+ =`, String.raw`^[ \t]*(?:await )?using ?\(`) ??
      flag("csharp_prefer_simple_using_statement") ??
      true,
    configuresAwait: 2 * count(String.raw`\.ConfigureAwait ?\(false\)`) > count(String.raw`\bawait\b`),
    qualifiesFields,
    qualifiesMethods:
      (qualifiesFields && count(String.raw`\bthis\.\w+ ?\(`) > 0) ||
      (flag("dotnet_style_qualification_for_method") ?? false),
    writesPrivate:
      majority(withPrivate, fields.length - withPrivate) ??
      !["never", "omit_if_default"].includes(option("dotnet_style_require_accessibility_modifiers") ?? ""),
    documentsMembers: exposed.length > 0 && 2 * exposed.filter(isDocumented).length > exposed.length,
    fieldPrefix,
    staticFieldPrefix:
      prefixOf(fields, true) ?? configuredFieldPrefix(config, true) ?? (fieldPrefix === "m_" ? "s_" : fieldPrefix),
  };
}

function membersOf(declarations: readonly (NamespaceMember | Member)[]): Member[] {
  return declarations.flatMap((declaration) => {
    if (declaration.kind === "namespace") return membersOf(declaration.members);
    return declaration.kind === "class" || declaration.kind === "struct"
      ? membersOf(declaration.members)
      : [declaration];
  });
}

function isPrivateVariable(field: FieldDeclaration): boolean {
  return !field.isEvent && !(["public", "protected", "internal", "const"] as const).some((k) => hasModifier(field, k));
}

function memberBracesOnNewLine(file: SourceFile, members: readonly Member[]): boolean | undefined {
  const blocks = members
    .flatMap((member) => ("body" in member && member.body?.bodyKind === "block" ? [member.body] : []))
    .filter((block) => !onOneLine(file, block.start, block.end));
  const onNewLine = blocks.filter((block) => startsLine(file, block.start)).length;
  return majority(onNewLine, blocks.length - onNewLine);
}

/** Names in Pascal case, as of `static readonly` constants, say nothing about a prefix. */
function prefixOf(fields: readonly FieldDeclaration[], isStatic: boolean): string | undefined {
  return mostCommon(
    fields
      .filter((field) => hasModifier(field, "static") === isStatic)
      .flatMap((field) => field.declarators)
      .flatMap(({ name }) => /^(?:[ms]?_|(?=\p{Ll}))/u.exec(name.text)?.[0] ?? []),
  );
}

function majority(yes: number, no: number): boolean | undefined {
  return yes === no ? undefined : yes > no;
}

function mostCommon<Value>(values: readonly Value[]): Value | undefined {
  const counts = new Map<Value, number>();
  for (const value of values) counts.set(value, (counts.get(value) ?? 0) + 1);
  return [...counts].sort((a, b) => b[1] - a[1])[0]?.[0];
}
