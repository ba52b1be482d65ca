import type { Fix } from "../fixes/fix.ts";
import type { BodySite, TypeSite } from "../fixes/site.ts";
import type { Location, MethodSymbol } from "../semantics/symbols.ts";
import type { Span } from "../syntax/span.ts";

export type Severity = "hint" | "info" | "warning" | "error";

/** One body: that of a member, or of a lambda or a local function in it. */
export interface BodyContext extends BodySite {
  /** The member in which the body is written. */
  readonly member: MethodSymbol;
}

/** A type whose parts can all be read. */
export type TypeContext = TypeSite;

/** What a rule says. `Place` is a span in the checked body, or a location in any part of the checked type. */
export interface Report<Place extends Span | Location> {
  readonly at: Place;
  /** Names the object and the consequence. Names from the code stand in single quotes. */
  readonly message: string;
  readonly related?: readonly { readonly at: Place | Location; readonly message: string }[];
  /** Where the rule's own severity does not fit this one finding. */
  readonly severity?: Severity;
  /**
   * What the defect is about, so that the driver can tell when two rules report the same one: the instruction that
   * creates an object, the variable that holds it, a field, or a method.
   */
  readonly subjects?: readonly object[];
  /** Called only when someone asks, and may find that no fix is possible. */
  readonly fixes?: () => readonly Fix[];
}

/** A rule's page. Tests check that the rule reports on `bad`, and that no rule warns on `good`. */
export interface RulePage {
  /** One sentence on what is reported. */
  readonly summary: string;
  /** What goes wrong at run time, and what the rule leaves alone. Markdown. */
  readonly why: string;
  /** Both examples are whole C# files for a project with implicit usings. */
  readonly bad: string;
  readonly good: string;
  /** What the quick fixes do, if there are any. */
  readonly fix?: string;
}

export interface Rule extends RulePage {
  readonly code: string;
  readonly name: string;
  /** The highest that it gives. A report can only lower it. */
  readonly severity: Severity | "off";
  /** Other analyzers' rules for the same ground. Suppressing one of them at a spot suppresses this one there. */
  readonly peers: readonly string[];
  checkBody?(context: BodyContext): Iterable<Report<Span>>;
  checkType?(context: TypeContext): Iterable<Report<Location>>;
}

export function defineRule(rule: Rule): Rule {
  return rule;
}
