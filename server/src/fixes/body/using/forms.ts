// The two forms of `using`, for an object whose lifetime is known.

import { hasTrait } from "../../../lifetime/library/table.ts";
import { isSyncDisposable } from "../../../lifetime/ownership/disposability.ts";
import type { Type } from "../../../semantics/symbols.ts";
import { symbolOf } from "../../../semantics/types.ts";
import { defineBodyFix } from "../../define.ts";
import type { Fix } from "../../fix.ts";
import type { BodySite } from "../../site.ts";
import { awaits, containsKind } from "../../structure/control.ts";
import { hasDisposeAsync } from "../../structure/disposal.ts";
import { nearest, type Path } from "../../structure/path.ts";
import { rewriteSlot } from "../../structure/slot.ts";
import type { Code } from "../../text/code.ts";
import type { Editor } from "../../text/editor.ts";
import { styleOf } from "../../text/style.ts";
import type { Region } from "./region.ts";
import {
  hasLabels,
  isConfined,
  isTargetUsedAfter,
  type Lifetime,
  prepareRegion,
  regionToEnd,
  repeatsRelease,
  shortestRegion,
} from "./region.ts";
import { wrapRegion } from "./wrap.ts";

export interface Header {
  /** `var x = new X()`, or the name of a variable that is already there. */
  readonly resource: Code;
  /** Statements that go before the `using`, and at the start of its scope. */
  readonly before?: Code;
  readonly after?: Code;
}

export interface UsingPlan {
  readonly lifetime: Lifetime;
  readonly type: Type;
  /** For the title. */
  readonly subject: string;
  readonly isSafe: boolean;
  /** What becomes of the first statement: the header takes its place, or goes before it. */
  readonly takesFirst: boolean;
  /** Set when the resource is a variable that is already declared, which only a block can take. */
  readonly isExisting?: boolean;
  header(editor: Editor): Header;
}

/** Whether an `await` may be written at the end of the path. */
export function canAwait(site: BodySite, path: Path): boolean {
  const { method } = site.graph.body;
  const inFunction = path.slice(path.findLastIndex(({ kind }) => kind === "lambda" || kind === "local-function") + 1);
  const topLevel = method.methodKind === "topLevel" ? nearest(path, "top-level") : undefined;
  return (
    (method.isAsync || (topLevel !== undefined && awaits(topLevel))) && !nearest(inFunction, "lock", "unsafe", "fixed")
  );
}

/** Whether to await the disposal. Missing if the type cannot be disposed here at all. */
export function awaitsDisposal(site: BodySite, path: Path, type: Type): boolean | undefined {
  const isPossible = hasDisposeAsync(site, type) && site.compilation.oldestLanguageVersion >= 8 && canAwait(site, path);
  if (!isSyncDisposable(type)) return isPossible || undefined;
  // A plain `await using` would resume on the context that the file's other awaits take care to leave.
  return isPossible && hasTrait(type, "disposalDoesIo") && !styleOf(site, site.graph.body.file).configuresAwait;
}

/** A `ref struct` cannot live across an `await` or a `yield`. */
function canHold({ slot, last }: Region, type: Type): boolean {
  if (!symbolOf(type)?.isRefLike) return true;
  const held = slot.siblings.filter(({ start }) => start >= slot.statement.start && start <= last.start);
  return !held.some((statement) => awaits(statement) || containsKind(statement, "yield-return"));
}

export function usingForms(site: BodySite, plan: UsingPlan): Fix[] {
  const { lifetime, subject, isSafe, takesFirst } = plan;
  const { slot, releases } = lifetime;
  const isAwaited = awaitsDisposal(site, slot.path, plan.type);
  if (isAwaited === undefined || !isConfined(lifetime)) return [];
  const keyword = isAwaited ? "await using" : "using";
  const title = (form: string): string => `Dispose ${subject} with ${isAwaited ? "an" : "a"} '${keyword}' ${form}`;

  const region = shortestRegion(site, lifetime);
  const block =
    region &&
    canHold(region, plan.type) &&
    defineBodyFix(site, title("block"), isSafe && !repeatsRelease(site, lifetime, region), (editor) => {
      const { print } = editor;
      const { resource, before = "", after } = plan.header(editor);
      const around = (body: Code): Code => print.header(keyword, resource) + print.braces(print.lines(after, body));
      wrapRegion(editor, region, { before, takesFirst, block: around });
    });

  const rest = regionToEnd(site, lifetime);
  const isInSection = slot.form === "listed" && slot.path.at(-2)?.kind === "switch-section";
  const isAllowed = site.compilation.oldestLanguageVersion >= 8 && !plan.isExisting && !isInSection && !hasLabels(slot);
  // Where the code disposes early on purpose, only a block keeps that moment.
  const keepsTiming = rest.dropped.length >= (region?.dropped.length ?? Math.min(releases.length, rest.dropped.length));
  const declaration =
    isAllowed &&
    canHold(rest, plan.type) &&
    keepsTiming &&
    !(region && isTargetUsedAfter(site, region, rest)) &&
    defineBodyFix(site, title("declaration"), isSafe && !repeatsRelease(site, lifetime, rest), (editor) => {
      const { resource, before, after } = plan.header(editor);
      prepareRegion(editor, rest);
      const code = editor.print.lines(before, `${keyword} ${resource};`, after);
      if (takesFirst) editor.replace(slot.statement, "");
      const join = (remainder: Code): Code => (takesFirst ? code + remainder : editor.print.lines(code, remainder));
      rewriteSlot(editor, slot, join);
    });

  const prefersDeclaration = styleOf(site, slot.file).usingDeclarations;
  return (prefersDeclaration ? [declaration, block] : [block, declaration]).filter((fix) => typeof fix === "object");
}
