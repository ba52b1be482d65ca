import { isTask } from "../../lifetime/ownership/disposability.ts";
import type { MethodSymbol } from "../../semantics/symbols.ts";
import { TASK, VALUE_TASK } from "../../semantics/types/shapes.ts";
import { isNamed, symbolOf } from "../../semantics/types.ts";
import type { Expression } from "../../syntax/ast.ts";
import { textAt } from "../../syntax/source-file.ts";
import { encloses, type Span } from "../../syntax/span.ts";
import { defineBodyFix } from "../define.ts";
import type { Fix } from "../fix.ts";
import type { BodySite } from "../site.ts";
import { boundAt, indexOf, typeOf } from "../structure/body-index.ts";
import { descendantsOf, isMemberPath, isPrimary } from "../structure/control.ts";
import { disposalCode, hasDisposeAsync } from "../structure/disposal.ts";
import { lower, nearest, pathTo } from "../structure/path.ts";
import { removeStatement } from "../structure/removal.ts";
import { replaceStatement, type Slot, slotAt } from "../structure/slot.ts";
import { isUnsafeContext } from "../structure/unsafe-context.ts";
import type { Editor } from "../text/editor.ts";
import { styleOf } from "../text/style.ts";
import { canAwait } from "./using/forms.ts";

/** `MethodImplOptions.Synchronized` */
const SYNCHRONIZED = 32;

export function awaitTaskFixes(site: BodySite, task: Span): Fix[] {
  const slot = slotAt(site, task);
  if (!slot) return [];
  const { statement } = slot;
  if (statement.kind === "return" && !site.graph.body.method.isAsync) return makeAsyncFixes(site, slot);
  if (statement.kind !== "expression-statement" || !canAwait(site, slot.path)) return [];

  const { expression } = statement;
  const isDiscarded = expression.kind === "assignment" && boundAt(site, expression.left)?.kind === "discard";
  const value = isDiscarded ? expression.right : expression;
  const type = typeOf(site, value);
  if (value.kind !== "invocation" || !type || !isTask(type)) return [];
  const edit = (editor: Editor): void => editor.replaceCode(expression, editor.print.awaited(editor.lift(value)));
  return [defineBodyFix(site, "Await the task before the 'using' ends", false, edit)];
}

function makeAsyncFixes(site: BodySite, slot: Slot): Fix[] {
  const { file, method } = site.graph.body;
  const owner = nearest(slot.path, "method", "local-function", "lambda", "accessor", "property", "indexer", "operator");
  const { returnType, parameters } = method;
  const givesValue = isNamed(returnType, `${TASK}\`1`) || isNamed(returnType, `${VALUE_TASK}\`1`);
  if (owner?.kind !== "method" && owner?.kind !== "local-function" && owner?.kind !== "lambda") return [];
  if (!givesValue && !isNamed(returnType, TASK) && !isNamed(returnType, VALUE_TASK)) return [];
  const variables = [...parameters, ...indexOf(site.graph.body).locals];
  const isStackBound = variables.some(
    (variable) =>
      symbolOf(variable.type)?.isRefLike ||
      variable.type.kind === "pointer" ||
      (variable.kind === "local" ? variable.isRef : variable.refKind !== "none"),
  );
  // An async method of a struct works on a copy of it.
  const isOnStruct = method.containingType.typeKind === "struct" && !method.isStatic;
  if (isSynchronized(method) || variables.some(({ name }) => name === "await")) return [];
  if (isStackBound || isOnStruct || isUnsafeContext(pathTo(file, owner))) return [];

  const body = owner.kind === "method" ? lower(file, owner.body) : owner.body;
  const returns = (body ? descendantsOf(body) : []).filter((node) => node.kind === "return");
  const exits = returns.flatMap((statement) => {
    const exit = slotAt(site, statement);
    const value = statement.expression;
    const inner = exit?.path.filter((node) => encloses(owner, node)) ?? [];
    // A `catch` around the `return` would begin to see the task's exceptions.
    const isCaught = inner.some(
      (node) => node.kind === "try" && node.catches.length > 0 && !encloses(node, slot.statement),
    );
    return exit && value && isAwaitable(value) && !isCaught && !nearest(inner, "lock", "unsafe", "fixed")
      ? { exit, value }
      : [];
  });
  if (exits.length < returns.length || exits.length === 0) return [];

  const fix = defineBodyFix(site, "Await the task, making the function async", false, (editor) => {
    const start =
      owner.kind === "lambda"
        ? owner.start
        : (owner.modifiers.find((m) => m.keyword === "partial") ?? owner.returnType).start;
    editor.insert(start, "async ");
    for (const { exit, value } of exits) awaitReturned(editor, site, exit, value, givesValue);
  });
  return [fix];
}

/** The runtime locks such a method for the length of its call, which an async one outlasts. */
function isSynchronized({ attributes }: MethodSymbol): boolean {
  const options = attributes.find(({ name }) => name === "MethodImpl")?.arguments[0]?.value;
  return typeof options === "number" && (options & SYNCHRONIZED) !== 0;
}

/** `default` and `new(…)` take their type from the `return`, and `?.` may give no task. */
function isAwaitable(value: Expression): boolean {
  if (value.kind === "object-creation") return value.type !== undefined;
  return value.kind !== "literal" && value.kind !== "default" && value.kind !== "conditional-access";
}

function awaitReturned(editor: Editor, site: BodySite, exit: Slot, task: Expression, givesValue: boolean): void {
  const bound = boundAt(site, task);
  const member = bound?.kind === "call" ? bound.method : bound?.kind === "property" ? bound.property : undefined;
  const isFactory = [TASK, VALUE_TASK].includes(member?.containingType.fullName ?? "");
  const awaited = (): string => editor.print.awaited(isPrimary(task) ? editor.lift(task) : `(${editor.lift(task)})`);
  if (givesValue) {
    const result =
      isFactory && member?.name === "FromResult" && task.kind === "invocation" ? task.arguments[0] : undefined;
    editor.replaceCode(task, result ? editor.lift(result.expression) : awaited());
    return;
  }
  const wait = isFactory && member?.name === "CompletedTask" ? "" : `${awaited()};`;
  const code = editor.print.lines(wait, !endsFunction(exit) && "return;");
  if (code === "") removeStatement(editor, exit);
  else replaceStatement(editor, exit, code);
}

/** Whether control would reach the end of the function from here without running anything else. */
function endsFunction({ path }: Slot): boolean {
  const start = path.findLastIndex(({ kind }) => kind === "method" || kind === "local-function" || kind === "lambda");
  return path.slice(start + 1, -1).every((node, index) => {
    if (node.kind !== "block") return ["using", "if", "try", "catch"].includes(node.kind);
    return node.statements.findLast(({ kind }) => kind !== "local-function") === path[start + index + 2];
  });
}

export function disposeAsynchronouslyFixes(site: BodySite, at: Span): Fix[] {
  const slot = slotAt(site, at);
  if (!slot || !canAwait(site, slot.path) || site.compilation.oldestLanguageVersion < 8) return [];
  const { statement, file } = slot;
  if (statement.kind === "using" || (statement.kind === "local-declaration" && statement.isUsing)) {
    const resource = statement.kind === "using" ? statement.resource : statement.declaration;
    const locals = [...indexOf(site.graph.body).locals].filter(({ nameSpan }) => encloses(resource, nameSpan));
    const held = resource.kind === "variable-declaration" ? locals[0]?.type : typeOf(site, resource);
    // A plain `await using` would resume on the context that the file's other awaits take care to leave.
    if (!held || !hasDisposeAsync(site, held) || styleOf(site, file).configuresAwait) return [];
    return [defineBodyFix(site, "Use 'await using'", false, (editor) => editor.insert(statement.start, "await "))];
  }

  const call = statement.kind === "expression-statement" ? statement.expression : undefined;
  const access = call?.kind === "invocation" ? call.callee : call;
  const isConditional = access?.kind === "conditional-access";
  const receiver = access?.kind === "member-access" || isConditional ? access.receiver : undefined;
  const isDirect = !isConditional || /^\.\s*Dispose\s*\(\)$/.test(textAt(file, access.whenNotNull));
  const type = receiver && typeOf(site, receiver);
  if (!receiver || !type || !hasDisposeAsync(site, type) || !isDirect || (isConditional && !isMemberPath(receiver)))
    return [];
  const fix = defineBodyFix(site, "Await 'DisposeAsync'", false, (editor) => {
    const code = disposalCode(editor, {
      value: editor.lift(receiver),
      type,
      mayBeNull: isConditional,
      isAsync: true,
      at,
    });
    replaceStatement(editor, slot, code);
  });
  return [fix];
}
