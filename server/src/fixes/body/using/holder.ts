// How the code gets hold of a new object, which decides what can be put around it.
import { resourcesIn } from "../../../lifetime/ownership/resources.ts";
import type { LocalSymbol } from "../../../semantics/symbols.ts";
import type { Expression, LocalDeclaration, VariableDeclarator } from "../../../syntax/ast.ts";
import { encloses, type Span } from "../../../syntax/span.ts";
import type { BodySite } from "../../site.ts";
import { boundAt, isInNestedFunction, referencesTo } from "../../structure/body-index.ts";
import { nearest, pathTo } from "../../structure/path.ts";
import { type Slot, slotAt } from "../../structure/slot.ts";

export interface Declared {
  readonly slot: Slot;
  readonly statement: LocalDeclaration;
  readonly declarator: VariableDeclarator;
}

/** The plain declaration statement of a local, which `out var x` and a `for` variable do not have. */
export function declarationOf(site: BodySite, local: LocalSymbol): Declared | undefined {
  const slot = slotAt(site, local.nameSpan);
  const statement = slot?.statement;
  if (!slot || statement?.kind !== "local-declaration" || statement.isUsing || local.isRef) return undefined;
  const declarator = statement.declaration.declarators.find(({ name }) => name.start === local.nameSpan.start);
  return declarator && { slot, statement, declarator };
}

export function isNullLiteral(expression: Expression): boolean {
  if (expression.kind === "postfix" || expression.kind === "cast") return isNullLiteral(expression.operand);
  return expression.kind === "default" || (expression.kind === "literal" && expression.type === "null");
}

/** Whether each value that the expression can give is `null` or new, so that disposing it takes nothing from others. */
function givesOnlyOwned(site: BodySite, root: Expression, creation: Span): boolean {
  const created = boundAt(site, creation);
  const pending = [root];
  for (let value = pending.pop(); value; value = pending.pop()) {
    if (value.kind === "parenthesized") pending.push(value.expression);
    else if (value.kind === "cast" || value.kind === "as" || value.kind === "postfix") pending.push(value.operand);
    else if (value.kind === "conditional") pending.push(value.whenTrue, value.whenFalse);
    else if (value.kind === "switch-expression") pending.push(...value.arms.map((arm) => arm.value));
    else if (value.kind === "binary" && value.operator === "??") pending.push(value.left, value.right);
    else if (!encloses(value, creation) && !isNullLiteral(value) && value.kind !== "throw-expression") {
      const bound = boundAt(site, value.kind === "await" ? value.operand : value);
      const isSameCall = bound?.kind === "call" && created?.kind === "call" && bound.method === created.method;
      if (bound?.kind !== "new" && !isSameCall && !isFresh(site, value)) return false;
    }
  }
  return true;
}

/** Whether all that the local is ever given, here and by `out`, is its own. */
export function holdsOnlyOwned(site: BodySite, local: LocalSymbol, creation: Span): boolean {
  const { file } = site.graph.body;
  const initializer = declarationOf(site, local)?.declarator.initializer;
  if (initializer && !givesOnlyOwned(site, initializer, creation)) return false;
  return referencesTo(site, local).every((reference) => {
    if (!reference.isWrite || encloses(creation, reference)) return true;
    const path = pathTo(file, reference);
    // A struct that is changed in place is still the same value.
    if (path.at(-2)?.kind === "member-access") return true;
    const assignment = nearest(path, "assignment");
    if (!assignment || isInNestedFunction(site, reference)) return false;
    return assignment.left.start === reference.start && givesOnlyOwned(site, assignment.right, creation);
  });
}

function isFresh({ program, graph }: BodySite, value: Span): boolean {
  return resourcesIn(program, graph).some(({ creation }) => encloses(value, creation) && creation.end === value.end);
}
