import { isSyncDisposable } from "../../lifetime/ownership/disposability.ts";
import { memberOf } from "../../semantics/members.ts";
import type { MethodSymbol, Type } from "../../semantics/symbols.ts";
import { isReferenceType, symbolOf } from "../../semantics/types.ts";
import { hasModifier } from "../../syntax/ast/queries.ts";
import type { Expression, Node } from "../../syntax/ast.ts";
import type { Span } from "../../syntax/span.ts";
import { defineFix } from "../define.ts";
import type { Fix } from "../fix.ts";
import type { BodySite, TypeSite } from "../site.ts";
import { boundAt, indexOf, isInNestedFunction, referencesTo } from "../structure/body-index.ts";
import { disposalCode } from "../structure/disposal.ts";
import { planExtraction } from "../structure/extraction.ts";
import { mentionsOf } from "../structure/locals.ts";
import { type Path, pathToExpression, throughParentheses } from "../structure/path.ts";
import { insertBefore, type Slot, slotOf } from "../structure/slot.ts";
import type { Code } from "../text/code.ts";
import type { Editor } from "../text/editor.ts";
import { namesForType } from "../text/names.ts";
import { isSpellable, nullableTypeName, typeName } from "../text/type-names.ts";
import { planCleanUp } from "./clean-up.ts";
import { addField, extensiblePartFor, newFieldName, type Part } from "./members.ts";

export interface NewField {
  readonly reference: Code;
  /** Whether it is set once, by a statement at the top level of the constructor. */
  readonly isReadonly: boolean;
}

/** The type whose member the body is, if it can be given a field of this type. */
export function fieldHostFor(
  site: BodySite,
  type: Type | undefined,
): { readonly site: TypeSite; readonly part: Part } | undefined {
  const { file, method, block } = site.graph.body;
  const { containingType, isStatic, methodKind } = memberOf(method);
  const host = { ...site, type: containingType };
  const part =
    methodKind !== "topLevel" &&
    (isStatic || containingType.typeKind === "class") &&
    extensiblePartFor(host, { file, span: block });
  const usesMethodType = (inner: Type): boolean =>
    inner.kind === "typeParameter"
      ? !containingType.allTypeParameters.includes(inner)
      : inner.kind === "named" && inner.arguments.some(usesMethodType);
  return part && isSpellable(type) && !usesMethodType(type) ? { site: host, part } : undefined;
}

/** Declares a field that the statement in `slot` is to set. */
export function declareField(
  editor: Editor,
  site: BodySite,
  part: Part,
  slot: Slot | undefined,
  type: Type,
  names: readonly string[],
): NewField {
  const { method } = site.graph.body;
  const { containingType, isStatic } = memberOf(method);
  const name = newFieldName(
    editor,
    containingType,
    names.map((one) => [one]),
    isStatic,
  );
  const constructors = containingType.members.filter(
    (member) => member.kind === "method" && member.name === method.name,
  );
  const isInConstructor = method.methodKind === "constructor" || method.methodKind === "staticConstructor";
  const isTopLevel = slot !== undefined && slot.path.at(-3)?.kind === "constructor";
  const isReadonly = isInConstructor && isTopLevel && constructors.length === 1;
  const declared = (isReadonly ? typeName : nullableTypeName)(editor, type, part.braces.start);
  addField(
    editor,
    part,
    editor.print.privately(`${isStatic ? "static " : ""}${isReadonly ? "readonly " : ""}${declared} ${name};`),
  );
  return { reference: isStatic ? name : editor.print.ownField(name), isReadonly };
}

export function storeInFieldFixes(site: BodySite, at: Span): Fix[] {
  const { file, method } = site.graph.body;
  const found = pathToExpression(file, at);
  const bound = found && boundAt(site, found.expression);
  const host = fieldHostFor(site, bound?.type);
  if (!found || !bound || !host || !isReferenceType(bound.type)) return [];
  const { path, expression } = found;
  const { type } = bound;
  const { part } = host;
  const title = `Keep the ${symbolOf(type)?.typeKind === "delegate" ? "delegate" : (symbolOf(type)?.name ?? "object")} in a field`;
  const declarator = throughParentheses(path).at(-2);
  const local = [...indexOf(site.graph.body).locals].find(
    ({ nameSpan }) => declarator?.kind === "variable-declarator" && nameSpan.start === declarator.name.start,
  );
  const names = [
    ...(local ? [local.name] : []),
    ...namesForType(type).reverse().slice(1),
    ...namesForType(type),
    `${memberOf(method).name} ${namesForType(type)[0]}`,
  ];

  // In a generic method the same text can mean another function for each type argument.
  const isGeneric = method.typeParameters.length > 0 || memberOf(method).typeParameters.length > 0;
  // A delegate of a static method is the same every time, so one field serves all calls.
  if (!isGeneric && bound.kind === "methodDelegate" && bound.method.isStatic && !bound.method.containingMethod) {
    const fix = defineFix(site, title, true, (editors) => {
      const editor = editors(part.file);
      const name = newFieldName(
        editor,
        host.site.type,
        [
          [bound.method.name, "callback"],
          [bound.method.name, "delegate"],
        ],
        true,
      );
      const declaration = `static readonly ${typeName(editor, type, part.braces.start)} ${name} = ${editors(file).lift(expression)};`;
      addField(editor, part, editor.print.privately(declaration));
      editors(file).replace(expression, name);
    });
    return method.methodKind === "initializer" && method.isStatic ? [] : [fix];
  }

  // Neither can a function that captures nothing differ, and native code may keep it longer than this object lives.
  const { functions } = indexOf(site.program.bodyOf(memberOf(method)) ?? site.graph.body);
  const target =
    bound.kind === "lambda"
      ? bound.function
      : functions.find((one) => bound.kind === "methodDelegate" && one.method === bound.method);
  if (!isGeneric && target && !target.capturesThis && target.captured.length === 0) {
    const fix = defineFix(site, title, true, (editors) => {
      const editor = editors(part.file);
      const name = newFieldName(
        editor,
        host.site.type,
        names.map((one) => [one]),
        true,
      );
      addField(
        editor,
        part,
        editor.print.privately(`static ${nullableTypeName(editor, type, part.braces.start)} ${name};`),
      );
      const isBare = path.at(-2)?.kind === "argument" || path.at(-2)?.kind === "variable-declarator";
      editors(file).rewrite(expression, (text) => {
        const cached =
          site.compilation.oldestLanguageVersion >= 8 ? `${name} ??= ${text}` : `${name} ?? (${name} = ${text})`;
        return isBare ? cached : `(${cached})`;
      });
    });
    return [fix];
  }

  const slot = slotOf(site, path);
  if (!memberOf(method).isStatic && (!slot || !hasThis(method, path))) return [];
  let field: NewField | undefined;
  const dispose = (editor: Editor, place: Span): Code =>
    disposalCode(editor, { value: field?.reference ?? "", type, mayBeNull: !field?.isReadonly, at: place });
  const isOwned = isSyncDisposable(type);
  const cleanUp =
    isOwned && !memberOf(method).isStatic
      ? planCleanUp(host.site, { near: { file, span: at }, code: dispose })
      : undefined;
  const fullTitle = cleanUp?.newInterface ? `${title}, and implement ${cleanUp.newInterface}` : title;

  const fix = defineFix(site, fullTitle, false, (editors) => {
    const editor = editors(file);
    field = declareField(editors(part.file), site, part, slot, type, names);
    const { reference } = field;
    const isRepeatable = isOwned && method.methodKind !== "constructor" && method.methodKind !== "staticConstructor";
    const references = local ? referencesTo(site, local) : [];
    const isRenamed =
      local &&
      mentionsOf(site, local).length === references.length &&
      references.every((use) => !use.isWrite && !isInNestedFunction(site, use));
    let before: Code | undefined;
    if (
      isRenamed &&
      slot?.statement.kind === "local-declaration" &&
      slot.statement.declaration.declarators.length === 1
    ) {
      editor.replace({ start: slot.statement.start, end: local.nameSpan.end }, reference);
      for (const use of references) editor.replace(use, reference);
    } else {
      before = assignWhereItStands(editor, site, path, expression, reference);
    }
    const code = editor.print.lines(isRepeatable && dispose(editor, at), before);
    if (slot && code) insertBefore(editor, slot, code);
    cleanUp?.apply(editors);
  });
  return [fix];
}

/** An initializer, a `: base(…)` and a `static` lambda belong to an instance, and cannot reach it. */
function hasThis(method: MethodSymbol, path: Path): boolean {
  const isCutOff = (node: Node): boolean =>
    node.kind === "constructor-initializer" ||
    ((node.kind === "lambda" || node.kind === "local-function") && hasModifier(node, "static"));
  return memberOf(method).methodKind !== "initializer" && !path.some(isCutOff);
}

/** Gives the assignment to put before the statement, or makes the expression itself the assignment. */
function assignWhereItStands(
  editor: Editor,
  site: BodySite,
  path: Path,
  value: Expression,
  field: Code,
): Code | undefined {
  const parent = path.at(-2);
  const extraction = planExtraction(site, path);
  const statement = extraction?.slot.statement;
  const isWhole = statement?.kind === "expression-statement" && statement.expression === value;
  if (extraction?.earlier.length === 0 && !isWhole) {
    const assignment = `${field} = ${editor.lift(value)};`;
    editor.replace(extraction.replaced, field);
    return assignment;
  }
  if (parent?.kind === "assignment" && boundAt(site, parent.left)?.kind === "discard") {
    editor.replace(parent.left, field);
    return undefined;
  }
  const isBare = isWhole || ["argument", "variable-declarator", "parenthesized"].includes(parent?.kind ?? "");
  editor.rewrite(value, (text) => (isBare ? `${field} = ${text}` : `(${field} = ${text})`));
  return undefined;
}
