// How serious a leak is, and what its message says will follow from it.

import type { Graph } from "../../flow/graph.ts";
import type { Content } from "../../lifetime/library/row.ts";
import { hasRole, hasTrait, rowOf } from "../../lifetime/library/table.ts";
import { methodOf } from "../../lifetime/ownership/calls/callees.ts";
import { isDisposalInterface } from "../../lifetime/ownership/disposability.ts";
import { isTakenApart } from "../../lifetime/ownership/disposals.ts";
import type { Leak } from "../../lifetime/ownership/leaks.ts";
import { contentOf, heaviestPartOf } from "../../lifetime/ownership/severity/contents.ts";
import { breaksHabit, isTreatedAsShared, isUsualLoss } from "../../lifetime/ownership/severity/habits.ts";
import { hasSurvivingDependent } from "../../lifetime/ownership/severity/outliving.ts";
import { Weight } from "../../lifetime/ownership/vocabulary.ts";
import type { Program } from "../../lifetime/program.ts";
import type { Type } from "../../semantics/symbols.ts";
import type { Severity } from "../rule.ts";
import { typeName } from "./wording.ts";

export interface Verdict {
  readonly severity: Severity;
  readonly consequence: string;
}

export const CONSEQUENCES: Readonly<Record<Content, string>> = {
  file: "its file stays open, and may stay locked",
  mapping: "its view of the file stays mapped",
  watch: "it may go on watching, and raising events",
  pipe: "its pipe stays open, and the other end sees no end of data",
  socket: "its socket stays open",
  connectionPool: "its connections stay open",
  response: "a body that is not read to its end keeps the connection from being reused",
  databaseConnection: "once opened, its connection does not go back to the pool",
  query: "its connection may stay busy with the query",
  statement: "a statement that it has prepared may stay allocated",
  entries: "the values in it stay in memory",
  transaction: "unless it has ended, the transaction keeps its locks",
  process: "its process handle and any redirected pipes stay open",
  systemHandle: "its operating-system handle stays open",
  timer: "a timer that is not stopped may go on firing",
  cancellation: "its timer, or its link to other tokens, stays in place",
  key: "its key material stays in memory",
  nativeState: "its native state waits for a finalizer",
  pooledMemory: "its memory does not go back to the pool",
  pixels: "its pixels stay in native memory, which the collector does not count",
  drawingHandle: "its native drawing object waits for a finalizer",
  window: "its window handles and its components are not released",
  services: "the services that it made are not disposed either",
  callbacks: "whatever is still registered on its token stays in memory",
  iteration: "the clean-up of a sequence that was not walked to its end is skipped",
  waits: "the events on which its threads have waited stay open",
};

/** A leak's severity, and the end of its message, which says so where the project's habits decide. */
export function verdictOn(program: Program, graph: Graph, leak: Leak): Verdict {
  const { resource, weight, wrapped, isSerious } = leak;
  const consequence =
    consequenceByMaker(leak) ?? consequenceOf(program, resource.type, weight, wrapped?.type, resource.trace.isFlushed);
  if (isSerious && isTreatedAsShared(program, graph, leak))
    return {
      severity: "info",
      consequence: "the implementations in view make a new one, though no caller disposes it",
    };
  if (isSerious && isUsualLoss(program, graph, leak)) return { severity: "info", consequence };
  if (!breaksHabit(program, graph, leak)) {
    return { severity: severityOf(isSerious), consequence: excuseFor(graph, leak) ?? consequence };
  }
  const lead = weight <= Weight.light ? "it holds little, but the" : `${consequence}. The`;
  return { severity: "warning", consequence: `${lead} project disposes such objects elsewhere` };
}

/** The usual consequence may not follow from such a leak. */
function excuseFor(graph: Graph, { isExcused, resource: { trace } }: Leak): string | undefined {
  if (!isExcused) return undefined;
  if (hasSurvivingDependent(graph, trace)) return "something that outlives this method still needs it";
  return isTakenApart(trace) ? "only a part of it is released" : undefined;
}

function consequenceByMaker({ resource, weight }: Leak): string | undefined {
  const maker = weight > Weight.light ? methodOf(resource.creation) : undefined;
  if (hasRole(maker, "enumerates")) return CONSEQUENCES.iteration;
  if (hasRole(maker, "subscribes")) return "its callback stays registered, and keeps all that it uses alive";
  const content = maker && rowOf(maker).resultHolds;
  return content && CONSEQUENCES[content];
}

/** What follows from not disposing it, as the end of a sentence. */
export function consequenceOf(program: Program, type: Type, weight: Weight, wrapped?: Type, isFlushed = false): string {
  if (weight <= Weight.light) return "it holds little, but its type asks for it";
  if (hasTrait(type, "writer") && !isFlushed) return "what it has buffered may never be written";
  if (wrapped) return `the ${typeName(wrapped)} that it wraps stays open`;
  const content = contentOf(type, weight);
  if (content) return CONSEQUENCES[content];
  const part = heaviestPartOf(program, type);
  if (!part) return "the clean-up in its 'Dispose' is skipped";
  const [field] = part.fields;
  const name = field && isDisposalInterface(part.type) ? `'${field.name}'` : typeName(part.type);
  return `the clean-up that releases its ${name} is skipped`;
}

export function severityOf(isSerious: boolean): Severity {
  return isSerious ? "warning" : "info";
}
