// The lifetime of one subject: whether it stays in its body, and where it ends.

import type { Graph, Instruction } from "../../../flow/graph.ts";
import { isThis } from "../../../flow/graph.ts";
import type { Span } from "../../../syntax/span.ts";
import type { Program } from "../../program.ts";
import { isFinalizable } from "../finalizer-facts.ts";
import { nameOf } from "../names.ts";
import { lifeOf, type ObjectLife } from "../object-life.ts";
import type { Place } from "../places.ts";
import { valuesIn } from "../values.ts";
import { Course, distinct, plain, type Release } from "./course.ts";
import type { ObjectLifetime, TextLine } from "./model.ts";
import { type Subject, startOf } from "./subjects.ts";
import { asText, describeEscape, describeReleases, lineOf } from "./wording.ts";

/** A way in which an object outlives the body, or may. */
export interface Exit {
  readonly isKnown: boolean;
  readonly at: Span | undefined;
  /** Follows "It ": "is returned on line 7". */
  readonly phrase: TextLine;
}

export interface Analysis {
  readonly subject: Subject;
  readonly lifetime: ObjectLifetime;
  readonly lives: readonly ObjectLife[];
  /** The known ones first. */
  readonly exits: readonly Exit[];
  readonly lastUses: readonly Instruction[];
  readonly releases: readonly Release[];
}

export function analyze(program: Program, subject: Subject): Analysis {
  const { graph, name, at, objects } = subject;
  const parts = objects.map((object) => {
    const life = lifeOf(program, graph, object);
    const start = startOf(program, graph, object);
    return { life, start, course: new Course(program, graph, life, start) };
  });
  const exits = parts.flatMap(({ life }) => exitsOf(program, graph, life)).sort((a, b) => +b.isKnown - +a.isKnown);
  const [exit] = exits;
  const ends = (exit ? [] : parts).map(({ course, start }) => {
    const uses = course.lastUses();
    return {
      uses,
      spans: uses.length > 0 ? uses.map((use) => course.spanOfUse(use)) : [start],
      releases: course.releases(),
    };
  });
  const releases = distinct(
    ends.flatMap((end) => end.releases),
    ({ span }) => span,
  );
  const liveRanges = parts.flatMap(({ life, course }) => {
    const isHoisted = life.lingering.some(({ because }) => because === "suspension" || because === "stateMachineInput");
    return course.liveRanges(exit?.isKnown ? graph.body.block : isHoisted ? releases.at(-1)?.span : undefined);
  });
  const itself = (span: Span): Span => span;
  const lifetime: ObjectLifetime = {
    name,
    at,
    state: !exit ? "collectable" : exit.isKnown ? "escapes" : "unknown",
    reason: asText(exit ? ["It ", ...exit.phrase, "."] : ["It ", ...describeReleases(graph, releases), "."]),
    isFinalizable: objects.some(({ type }) => isFinalizable(program, type)),
    lastUses: distinct(
      ends.flatMap((end) => end.spans),
      itself,
    ),
    collectableAt: releases.map(({ span }) => span),
    liveRanges: merged(liveRanges),
    escapesAt: distinct(
      exits.flatMap((each) => (each.at && each.isKnown === exit?.isKnown ? [plain(each.at)] : [])),
      itself,
    ),
  };
  return {
    subject,
    lifetime,
    exits,
    releases,
    lives: parts.map(({ life }) => life),
    lastUses: ends.flatMap((end) => end.uses),
  };
}

function exitsOf(program: Program, graph: Graph, life: ObjectLife): Exit[] {
  const exits = life.escapes.map(
    (way): Exit => ({ isKnown: way.how !== "unknown", at: way.at, phrase: describeEscape(graph, way) }),
  );
  const known = (at: Span | undefined, ...phrase: TextLine): void => {
    exits.push({ isKnown: true, at, phrase: at ? [...phrase, lineOf(graph, at)] : phrase });
  };
  for (const each of graph.instructions) {
    if (each.kind !== "return" || !each.value || !life.isKeptBy(each, each.value)) continue;
    known(each, isItself(program, graph, life.object, each) ? "is returned" : "is held by what is returned");
  }
  for (const [keeper, since] of life.keepers.places) {
    if (keeper.origin.kind !== "entry" || keeper.parent || keeper === life.object) continue;
    const at = since === "always" ? undefined : since[0];
    const isOwnField = keeper.isThis && at?.kind === "store" && isThis(at.receiver);
    const holder = isOwnField
      ? (at.field.associated ?? at.field).name
      : nameOf(program, graph, holderBelow(life, keeper));
    known(at, at ? "is stored in " : "is held by ", { code: holder });
  }
  for (const { variable, because } of life.lingering) {
    const { symbol } = variable;
    if (because === "underConstruction") known(undefined, "goes to the code that called ", { code: "new" });
    else if (symbol?.kind === "parameter" && symbol.refKind !== "none")
      known(undefined, "is in the caller's variable, through ", { code: symbol.name });
    else if (because === "captured") known(undefined, "is held by the closure that this function runs in");
  }
  return exits;
}

function isItself(program: Program, graph: Graph, object: Place, exit: Instruction): boolean {
  return valuesIn(program, graph).resultOf(exit).includes(object);
}

/** For `_pages.Add(page)`, "stored in `_pages`" says more than "stored in `this`". */
function holderBelow({ keepers, object }: ObjectLife, root: Place): Place {
  const member = [...root.children].find((child) => keepers.places.has(child) && typeof child.step === "object");
  return member && member !== object ? member : root;
}

function merged(spans: readonly Span[]): Span[] {
  const result: { start: number; end: number }[] = [];
  for (const span of spans.toSorted((a, b) => a.start - b.start)) {
    const last = result.at(-1);
    if (last && span.start <= last.end) last.end = Math.max(last.end, span.end);
    else result.push(plain(span));
  }
  return result;
}
