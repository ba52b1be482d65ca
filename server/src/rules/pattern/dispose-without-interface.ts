import { addInterfaceFixes } from "../../fixes/index.ts";
import { declaredMethods } from "../../lifetime/finalization/pattern.ts";
import { isDisposeMethod, isSyncDisposable } from "../../lifetime/ownership/disposability.ts";
import type { MethodSymbol } from "../../semantics/symbols.ts";
import { hasUnknownBase } from "../../semantics/types.ts";
import { defineRule } from "../rule.ts";
import { nameAt } from "./wording.ts";

export const disposeWithoutInterface = defineRule({
  code: "DL305",
  name: "dispose-without-interface",
  severity: "info",
  peers: ["IDISP009", "S2953"],
  summary: "A class has a public `Dispose()` but is not `IDisposable`.",
  why: `It cannot stand in a \`using\`, containers do not dispose it, and no tool notices when it leaks.

A method that a base class, another interface or an attribute asks for is not reported.`,
  bad: `sealed class Journal
{
    private readonly FileStream _file = File.Create("journal.bin");

    public void Dispose() => _file.Dispose();
}`,
  good: `sealed class Journal : IDisposable
{
    private readonly FileStream _file = File.Create("journal.bin");

    public void Dispose() => _file.Dispose();
}`,
  fix: "Adds `IDisposable` to the type.",
  *checkType(context) {
    const { type } = context;
    const dispose = type.typeKind === "class" ? declaredMethods(type, "Dispose").find(couldImplement) : undefined;
    if (!dispose?.declaration || isSyncDisposable(type.selfType) || hasUnknownBase(type)) return;
    if (dispose.isOverride || dispose.implemented.length > 0 || dispose.attributes.length > 0) return;
    yield {
      at: nameAt(dispose.declaration),
      message: `'${type.name}' has a 'Dispose()' but is not 'IDisposable', so no 'using' and no container can call it.`,
      fixes: () => addInterfaceFixes(context),
    };
  },
});

function couldImplement(method: MethodSymbol): boolean {
  const { accessibility, returnType, typeParameters } = method;
  return (
    isDisposeMethod(method) && accessibility === "public" && returnType.kind === "void" && typeParameters.length === 0
  );
}
