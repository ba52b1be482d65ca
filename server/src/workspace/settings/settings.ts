// Gives meaning to the properties that apply to a file.
import type { EditorConfig } from "../../fixes/site.ts";
import { NO_OWNERSHIP_SETTINGS, type OwnershipSettings } from "../../lifetime/settings.ts";
import type { Rule, Severity } from "../../rules/rule.ts";
import type { RuleSettings } from "../../rules/rule-settings.ts";
import { parseSymbolPattern, type SymbolPattern } from "../../rules/suppression/symbol-pattern.ts";
import type { MemberSymbol, MethodSymbol, TypeSymbol } from "../../semantics/symbols.ts";
import { type Key, severityFromWord, severityKey, splitNames } from "./keys.ts";

export interface Settings {
  readonly rules: RuleSettings;
  readonly ownership: OwnershipSettings;
  /** Undefined where `generated_code` is not set, so that the file's name and header decide. */
  readonly isGenerated: boolean | undefined;
  readonly hover: boolean;
  readonly inlayHints: boolean;
  /** An absolute path. */
  readonly baseline: string | undefined;
  /** The target framework to read in a project that has several. */
  readonly framework: string | undefined;
  /** All the properties, other tools' too. */
  readonly values: EditorConfig;
}

/** What a project file says about the rules. */
export interface ProjectSettings {
  readonly noWarn?: readonly string[] | undefined;
  readonly warningsAsErrors?: readonly string[] | undefined;
  /** The `GlobalAnalyzerConfigFiles` items, as absolute paths. */
  readonly globalConfigs?: readonly string[] | undefined;
}

type Matcher = (symbol: MemberSymbol | TypeSymbol) => boolean;

const CA2000 = "CA2000";
/** CA2000's options may be set for the rule, for its category or for all rules. The first that is set counts. */
const CA2000_PREFIXES = ["dotnet_code_quality.ca2000.", "dotnet_code_quality.reliability.", "dotnet_code_quality."];

export function interpret(values: EditorConfig, project: ProjectSettings): Settings {
  const get = (key: Key): string | undefined => values.get(key) || undefined;
  const generatedCode = get("generated_code");
  return {
    rules: ruleSettings(values, project),
    ownership: ownershipSettings(values),
    isGenerated: generatedCode === undefined ? undefined : generatedCode === "true",
    hover: get("disposal.hover") !== "false",
    inlayHints: get("disposal.inlay_hints") !== "false",
    baseline: get("disposal.baseline"),
    framework: get("disposal.framework"),
    values,
  };
}

function ruleSettings(values: EditorConfig, project: ProjectSettings): RuleSettings {
  const isListed = (codes: readonly string[] | undefined, rule: Rule): boolean =>
    codes?.some((code) => code.toUpperCase() === rule.code) ?? false;
  const severityOf = remember((rule: Rule): Severity | "off" | undefined => {
    // As in the compiler, the project's switches win over the settings files.
    if (isListed(project.noWarn, rule)) return "off";
    const configured = severityFromWord(values.get(severityKey(rule)));
    const isRaised = (configured ?? rule.severity) === "warning" && isListed(project.warningsAsErrors, rule);
    return isRaised ? "error" : configured;
  });
  const exclusionOf = remember((rule: Rule) => {
    const own = `dotnet_code_quality.${rule.code.toLowerCase()}.`;
    return exclusion(values, rule.peers.includes(CA2000) ? [own, ...CA2000_PREFIXES] : [own]);
  });
  return { severityOf, isExempt: (rule, symbol) => exclusionOf(rule)?.(symbol) ?? false, editorConfig: values };
}

function ownershipSettings(values: EditorConfig): OwnershipSettings {
  const isOn = (name: string): boolean => option(values, CA2000_PREFIXES, name)?.toLowerCase() === "true";
  const transfersAtConstructor = isOn("dispose_ownership_transfer_at_constructor");
  const transfersAtCall = isOn("dispose_ownership_transfer_at_method_call");
  const methods = (key: Key): ((method: MethodSymbol) => boolean) => {
    const matches = matcherOf(values.get(key));
    return matches ? remember((method) => namesFor(method).some(matches)) : () => false;
  };
  const isListedTaker = methods("disposal.takes_ownership");
  // CA2000 neither looks inside an excluded type nor follows its instances.
  const harmless = [matcherOf(values.get("disposal.harmless_types")), exclusion(values, CA2000_PREFIXES)].filter(
    (matches) => matches !== undefined,
  );
  return {
    isHarmless:
      harmless.length > 0
        ? remember((type) => harmless.some((matches) => matches(type)))
        : NO_OWNERSHIP_SETTINGS.isHarmless,
    takesOwnership: (method) =>
      (method.methodKind === "constructor" ? transfersAtConstructor : transfersAtCall) || isListedTaker(method),
    returnsOwned: methods("disposal.returns_owned"),
    returnsShared: methods("disposal.returns_shared"),
    retainsCallback: methods("disposal.retains_callback"),
  };
}

function option(values: EditorConfig, prefixes: readonly string[], name: string): string | undefined {
  return prefixes.map((prefix) => values.get(prefix + name)).find((value) => value !== undefined);
}

/** Matches what `excluded_symbol_names` and `excluded_type_names_with_derived_types` name, and all that is inside it. */
function exclusion(values: EditorConfig, prefixes: readonly string[]): Matcher | undefined {
  const byName = matcherOf(option(values, prefixes, "excluded_symbol_names"));
  const byBase = matcherOf(option(values, prefixes, "excluded_type_names_with_derived_types"));
  if (!byName && !byBase) return undefined;
  const isExcluded: Matcher = (symbol) =>
    (byName?.(symbol) ?? false) ||
    (byBase !== undefined && symbol.kind === "type" && withBases(symbol).some(byBase)) ||
    (symbol.kind === "method" && symbol.associated !== undefined && isExcluded(symbol.associated)) ||
    (symbol.containingType !== undefined && isExcluded(symbol.containingType));
  return isExcluded;
}

function matcherOf(list: string | undefined): Matcher | undefined {
  const patterns = splitNames(list ?? "").flatMap((name): SymbolPattern | [] => parseSymbolPattern(name) ?? []);
  return patterns.length === 0 ? undefined : (symbol) => patterns.some((pattern) => pattern.matches(symbol));
}

/** A setting about a method holds for its overrides, one about a property for its accessors, one about a type for `new`. */
function namesFor(method: MethodSymbol): (MemberSymbol | TypeSymbol)[] {
  if (method.methodKind === "constructor") return [method, method.containingType];
  const methods = new Set([method]);
  for (const { overridden, implemented } of methods) {
    if (overridden) methods.add(overridden);
    for (const inInterface of implemented) methods.add(inInterface);
  }
  return [...methods].flatMap((each) => (each.associated ? [each, each.associated] : [each]));
}

function withBases(type: TypeSymbol): TypeSymbol[] {
  const types = new Set([type]);
  for (const { baseType, interfaces } of types) {
    for (const base of [baseType, ...interfaces]) if (base?.kind === "named") types.add(base.symbol);
  }
  return [...types];
}

function remember<Argument extends object, Value>(
  compute: (argument: Argument) => Value,
): (argument: Argument) => Value {
  const known = new WeakMap<Argument, Value>();
  return (argument) => {
    if (!known.has(argument)) known.set(argument, compute(argument));
    return known.get(argument) as Value;
  };
}
