import { isThis } from "../../flow/graph.ts";
import { usesOfField } from "../../lifetime/ownership/members/member-uses.ts";
import type { FieldSymbol, Location } from "../../semantics/symbols.ts";
import { type Expression, withoutParentheses } from "../../syntax/ast.ts";
import { textAt } from "../../syntax/source-file.ts";
import { encloses, type Span } from "../../syntax/span.ts";
import { isNullLiteral } from "../body/using/holder.ts";
import { defineTypeFix, type Editors } from "../define.ts";
import type { Fix } from "../fix.ts";
import type { OwnershipFlagRequest } from "../requests.ts";
import type { BodySite, TypeSite } from "../site.ts";
import { expressionsIn, fieldOf } from "../structure/body-index.ts";
import { containsKind, isMemberPath, isPrimary, isPure } from "../structure/control.ts";
import { nearest, pathTo } from "../structure/path.ts";
import { withItsGuard } from "../structure/removal.ts";
import { insertAfter, insertBefore, rewriteSlot, type Slot, slotAt } from "../structure/slot.ts";
import { insertInto, methodBodyOf } from "../structure/statement-list.ts";
import type { Code } from "../text/code.ts";
import { planCleanUp } from "./clean-up.ts";
import { disposalOf } from "./dispose-members.ts";
import { addField, extensiblePartFor, newFieldName } from "./members.ts";
import { callsIn } from "./shape.ts";

type FlagEdit = (editors: Editors, flag: Code) => void;

export function ownershipFlagFixes(site: TypeSite, { member, creations }: OwnershipFlagRequest): Fix[] {
  const part = extensiblePartFor(site, member.declaration);
  const setter =
    member.associated?.kind === "property" ? member.associated.setter : member.isReadonly ? undefined : member;
  // Code outside the type could set the member without setting the flag.
  if (!part || member.isStatic || (setter && setter.accessibility !== "private")) return [];

  const edits: FlagEdit[] = [];
  const disposals = new Map<number, Slot>();
  const handled = new Set<Location>();
  let startsOwned = false;
  let isSetLater = false;
  const uses = usesOfField(site.program, member);
  // `made.Data = stream;` in a factory would need the flag of that object.
  if (uses.some(({ instruction }) => instruction.kind === "store" && !isThis(instruction.receiver))) return [];
  for (const { graph, instruction } of uses) {
    const inner = { ...site, graph };
    const { file, method } = graph.body;
    const slot = slotAt(inner, instruction);
    if (instruction.kind === "load") {
      if (slot && disposes(inner, slot, member)) disposals.set(slot.statement.start, withItsGuard(slot));
      continue;
    }
    const within = creations.filter((one) => one.file === file && encloses(graph.body.block, one.span));
    if (method.methodKind === "initializer") {
      startsOwned = within.length > 0;
      if (startsOwned && !within.some(({ span }) => encloses(span, instruction.value))) return [];
      for (const one of within) handled.add(one);
      continue;
    }
    const assignment = slot?.statement.kind === "expression-statement" ? slot.statement.expression : undefined;
    if (!slot || assignment?.kind !== "assignment" || assignment.operator !== "=") return [];
    const own = within.filter(({ span }) => encloses(assignment.right, span));
    const value = ownedWhen(
      inner,
      assignment.right,
      own.map(({ span }) => span),
    );
    if (value === undefined) return [];
    for (const one of own) handled.add(one);
    const isConstructor = method.methodKind === "constructor";
    if (
      isNullLiteral(assignment.right) ||
      (value === "false" && isConstructor && !uses.some((use) => use.graph.body.method.methodKind === "initializer"))
    )
      continue;
    isSetLater ||= !isConstructor;
    const readsMember = expressionsIn(inner, assignment.right).some((node) => fieldOf(node) === member);
    edits.push((editors, flag) =>
      (readsMember ? insertBefore : insertAfter)(editors(file), slot, `${flag} = ${value};`),
    );
  }

  // `: this(new X())` stores through another constructor.
  for (const { file, span } of creations.filter((one) => !handled.has(one))) {
    const path = pathTo(file, span);
    const owner = nearest(path, "constructor");
    const method = site.type.members.find(
      (one) => one.kind === "method" && one.declaration?.name.start === owner?.name.start,
    );
    const body = method?.kind === "method" ? methodBodyOf(site, method) : undefined;
    if (!body || path.at(-2)?.kind !== "argument" || path.at(-3)?.kind !== "constructor-initializer") return [];
    edits.push((editors, flag) => insertInto(editors(file), body, 0, `${flag} = true;`));
  }

  let flag = "";
  const plain = disposalOf(site, [member]);
  const cleanUp =
    disposals.size === 0 &&
    planCleanUp(site, {
      ...plain,
      code: (editor, ...rest) => editor.print.control("if", flag, plain.code(editor, ...rest)),
    });
  if (cleanUp === undefined) return [];
  const fix = defineTypeFix(site, `Dispose '${member.name}' only when it was created here`, false, (editors) => {
    const editor = editors(part.file);
    const name = newFieldName(editor, site.type, [
      ["owns", member.name],
      ["created", member.name],
    ]);
    flag = editor.print.ownField(name);
    addField(
      editor,
      part,
      editor.print.privately(`${isSetLater ? "" : "readonly "}bool ${name}${startsOwned ? " = true" : ""};`),
    );
    for (const slot of disposals.values()) {
      rewriteSlot(editors(slot.file), slot, (code) => editors(slot.file).print.control("if", flag, code));
    }
    for (const edit of edits) edit(editors, flag);
    if (cleanUp) cleanUp.apply(editors);
  });
  return [fix];
}

function disposes(site: BodySite, { statement }: Slot, member: FieldSymbol): boolean {
  const [first] = expressionsIn(site, statement).flatMap((node) => fieldOf(node) ?? []);
  const isDisposal = callsIn(site, statement).some(({ method }) => /^(?:Dispose|Close)(?:Async)?$/.test(method.name));
  return statement.kind === "expression-statement" && first === member && isDisposal;
}

/** The condition under which the value is one of the creations, if it can be written. */
function ownedWhen(site: BodySite, expression: Expression, creations: readonly Span[]): Code | undefined {
  const { file } = site.graph.body;
  const value = withoutParentheses(expression);
  const creates = (part: Span): boolean => creations.some((creation) => encloses(part, creation));
  const always = (part: Expression): boolean => ownedWhen(site, part, creations) === "true";
  if (!creates(value)) return "false";
  if (value.kind === "binary" && value.operator === "??") {
    return isMemberPath(value.left) && always(value.right) ? `${textAt(file, value.left)} == null` : undefined;
  }
  if (value.kind !== "conditional") return value.kind === "switch-expression" ? undefined : "true";
  const { condition, whenTrue, whenFalse } = value;
  if (always(whenTrue) && always(whenFalse)) return "true";
  if (!isPure(condition) || containsKind(condition, "variable-designation")) return undefined;
  const text = textAt(file, condition);
  if (always(whenTrue) && !creates(whenFalse)) return text;
  if (!always(whenFalse) || creates(whenTrue)) return undefined;
  if (condition.kind === "binary" && condition.operator === "!=")
    return `${textAt(file, condition.left)} == ${textAt(file, condition.right)}`;
  return isPrimary(condition) ? `!${text}` : `!(${text})`;
}
