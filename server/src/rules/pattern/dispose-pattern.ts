import { disposePatternFixes, sealTypeFixes } from "../../fixes/index.ts";
import { isThis } from "../../flow/graph.ts";
import { declaredMethods, isAsyncDisposeCore } from "../../lifetime/finalization/pattern.ts";
import { disposalRunOf, runOf } from "../../lifetime/finalization/run.ts";
import { disposeMethodsOf, isDisposable, isDisposeMethod } from "../../lifetime/ownership/disposability.ts";
import { isDisposeCore } from "../../lifetime/ownership/disposal-code.ts";
import type { Location, MethodSymbol, TypeSymbol } from "../../semantics/symbols.ts";
import { findMembers, hasUnknownBase, isNamed } from "../../semantics/types.ts";
import { defineRule, type Report, type TypeContext } from "../rule.ts";
import { methodName, nameAt } from "./wording.ts";

export const disposePattern = defineRule({
  code: "DL301",
  name: "dispose-pattern",
  severity: "info",
  peers: ["CA1063", "IDISP025", "IDISP026", "S3881"],
  summary:
    "An unsealed disposable that subclasses cannot extend correctly, or a malformed `Dispose(bool)` or `DisposeAsyncCore`.",
  why: `A subclass can only hide a \`Dispose\` that is not virtual, and a \`using\` then skips the subclass's clean-up.

Any virtual method that \`Dispose\` calls will do as the place to extend it. A private class without subclasses is not
reported.`,
  bad: `public class Journal : IDisposable
{
    private readonly FileStream _file = File.Create("journal.bin");

    public void Dispose() => _file.Dispose();
}`,
  good: `public sealed class Journal : IDisposable
{
    private readonly FileStream _file = File.Create("journal.bin");

    public void Dispose() => _file.Dispose();
}`,
  fix: "Seals the type, or writes the pattern around the existing clean-up.",
  *checkType(context) {
    const { type } = context;
    if (type.typeKind !== "class" || !isDisposable(type.selfType) || hasUnknownBase(type)) return;
    const hooks = [
      ...declaredMethods(type, "Dispose").filter(isDisposeCore),
      ...declaredMethods(type, "DisposeAsyncCore"),
    ];
    const malformed = hooks.flatMap((hook) => reportOnHook(context, hook) ?? []);
    yield* malformed;
    const closed = malformed.length === 0 ? closedDisposeOf(context) : undefined;
    const declaration = type.declarations.find(({ file }) => file === closed?.declaration?.file);
    if (!closed?.declaration || !declaration) return;
    const isSealable = !type.isAbstract && context.compilation.derivedTypesOf(type).length === 0;
    yield {
      at: nameAt(declaration),
      message: hidesBase(closed)
        ? `'${type.name}' hides the ${methodName(closed)} of its base, so disposing it as the base type skips its clean-up.`
        : `'${type.name}' is not sealed, but a subclass cannot add to its ${methodName(closed)}.`,
      related: [{ at: nameAt(closed.declaration), message: "This is not virtual, and calls nothing that is." }],
      fixes() {
        const seal = isSealable && !hidesBase(closed) ? sealTypeFixes(context) : [];
        const pattern = disposePatternFixes(context, {});
        // Sealing would break a subclass in another project.
        const isVisible = type.accessibility === "public" || context.compilation.internalsVisibleTo.length > 0;
        return isVisible ? [...pattern, ...seal] : [...seal, ...pattern];
      },
    };
  },
});

function reportOnHook(context: TypeContext, hook: MethodSymbol): Report<Location> | undefined {
  const fault = hook.isOverride || hook.explicitInterface ? undefined : faultOf(context, hook);
  if (!fault || !hook.declaration) return undefined;
  return {
    at: nameAt(hook.declaration),
    message: `${methodName(hook)} ${fault}.`,
    fixes: () => disposePatternFixes(context, {}),
  };
}

function faultOf(context: TypeContext, hook: MethodSymbol): string | undefined {
  const { program, type } = context;
  if (hidesBase(hook)) return "hides the method of its base instead of overriding it, so disposal never reaches it";
  if (hook.name === "DisposeAsyncCore" && !(isAsyncDisposeCore(hook) && returnsValueTask(hook))) {
    return "should take nothing and return 'ValueTask', which is what subclasses expect to override";
  }
  if (hook.accessibility === "public" && hook.implemented.length === 0) {
    return "is public, so callers can bypass the method that they are meant to use";
  }
  if (!hook.isOverridable && isOpen(context) && closedDisposeOf(context)) {
    return "is not virtual, so a subclass cannot add its own clean-up";
  }
  const run = disposalRunOf(program, type);
  const isInSight =
    run.isComplete && run.methods.length > 0 && disposeMethodsOf(type).every((each) => each.containingType === type);
  const isCalled = run.steps.some(({ instruction }) => "method" in instruction && instruction.method === hook);
  return isInSight && !isCalled
    ? "is never called when the object is disposed, so what it releases stays open"
    : undefined;
}

function returnsValueTask({ returnType }: MethodSymbol): boolean {
  return returnType.kind === "unknown" || isNamed(returnType, "System.Threading.Tasks.ValueTask");
}

function isOpen({ type, compilation }: TypeContext): boolean {
  return !type.isSealed && (!isPrivate(type) || compilation.derivedTypesOf(type).length > 0);
}

function isPrivate(type: TypeSymbol): boolean {
  return type.accessibility === "private" || (type.containingType !== undefined && isPrivate(type.containingType));
}

/** A `Dispose` or `DisposeAsync` of this type that gives a subclass no place for its own clean-up. */
function closedDisposeOf(context: TypeContext): MethodSymbol | undefined {
  const { program, type } = context;
  return ["Dispose", "DisposeAsync"]
    .flatMap((name) => declaredMethods(type, name))
    .find((method) => {
      if (!isDisposeMethod(method) || method.isOverridable || method.isOverride) return false;
      if (hidesBase(method) && method.implemented.length === 0) return true;
      if (!isOpen(context)) return false;
      const run = runOf(program, type, method);
      const callsHook = run.ownSteps.some(
        ({ instruction: call }) =>
          call.kind === "call" && isThis(call.receiver) && mayBeHook(call.method, call.isBaseCall),
      );
      return run.isComplete && !callsHook;
    });
}

/** A compiled `Dispose()` or `Close()` forwards to its own hook. */
function mayBeHook(method: MethodSymbol | undefined, isBaseCall: boolean): boolean {
  if (method?.methodKind !== "ordinary") return false;
  return (
    (method.isOverridable && !isBaseCall) || (method.containingType.origin !== "source" && isDisposeMethod(method))
  );
}

function hidesBase(method: MethodSymbol): boolean {
  if (method.isOverride || method.explicitInterface) return false;
  return findMembers(method.containingType, method.name).some(
    (other) =>
      other.kind === "method" &&
      other.containingType !== method.containingType &&
      other.accessibility !== "private" &&
      other.parameters.length === method.parameters.length,
  );
}
