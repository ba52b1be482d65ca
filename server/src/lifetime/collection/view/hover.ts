// The few lines of a hover. Each appears only where it changes what the reader should do.
import type { Instruction } from "../../../flow/graph.ts";
import { symbolOf } from "../../../semantics/types.ts";
import { hasTrait } from "../../library/table.ts";
import { isDisposable, isDisposeMethod } from "../../ownership/disposability.ts";
import type { Program } from "../../program.ts";
import { siblingsOf } from "../captures.ts";
import { releasedFields } from "../finalizer-facts.ts";
import { nameOf } from "../names.ts";
import { type Lingering, variablesOf } from "../object-life.ts";
import { valuesIn } from "../values.ts";
import type { Analysis } from "./lifetime.ts";
import type { TextLine } from "./model.ts";
import { describeReleases, lineOf } from "./wording.ts";

export function hoverLines(program: Program, analysis: Analysis): TextLine[] {
  const { subject, exits, releases } = analysis;
  const [exit] = exits;
  const name = { code: subject.name };
  const lines: (TextLine | undefined)[] = exit
    ? [[name, exit.isKnown ? " outlives this call: it " : " may outlive this call: it ", ...exit.phrase, "."]]
    : [
        [
          name,
          " ",
          ...describeReleases(subject.graph, releases),
          isInput(analysis) ? ", unless the caller still uses it." : ".",
        ],
        holderLine(program, analysis),
        lingeringLine(analysis),
        consequenceLine(program, analysis),
      ];
  lines.push(disposalLine(analysis), exit ? undefined : debugLine(analysis));
  return lines.filter((line) => line !== undefined);
}

function isInput({ lives }: Analysis): boolean {
  return lives.some(({ object }) => object.origin.kind === "entry");
}

/** Explains a last use that does not mention the object. */
function holderLine(program: Program, { subject, lives, lastUses }: Analysis): TextLine | undefined {
  const { graph } = subject;
  const values = valuesIn(program, graph);
  for (const life of lives) {
    const captured = variablesOf(program, graph, life.object).find(({ isCaptured }) => isCaptured);
    if (captured) {
      const [sibling] = siblingsOf(program, graph, captured);
      const shared: TextLine = sibling?.symbol ? [", as does any that captures ", { code: sibling.symbol.name }] : [];
      return ["A closure that captures it keeps it alive", ...shared, "."];
    }
    for (const use of lastUses) {
      const operand = life.useIn(use);
      const used = operand ? values.of(use, operand) : [];
      const holder = used.includes(life.object) ? undefined : used.find((place) => life.keepers.places.has(place));
      if (holder) return ["Until then ", { code: nameOf(program, graph, holder) }, " holds it."];
    }
  }
  return undefined;
}

function lingeringLine({ subject, lives }: Analysis): TextLine | undefined {
  const [lingering] = lives.flatMap((life) => life.lingering);
  const keyword = { code: subject.graph.body.isIterator ? "yield" : "await" };
  const lines: Partial<Record<Lingering["because"], TextLine>> = {
    suspension: [
      "It is used across ",
      subject.graph.body.isIterator ? "a " : "an ",
      keyword,
      ", so the state machine keeps it past its last use.",
    ],
    stateMachineInput: ["The state machine of a method with ", keyword, " keeps its inputs past their last use."],
    addressTaken: ["Its variable is passed by reference, so it is kept past its last use."],
  };
  return lingering && lines[lingering.because];
}

function consequenceLine(program: Program, analysis: Analysis): TextLine | undefined {
  const type = analysis.subject.objects[0]?.type;
  const symbol = symbolOf(type);
  if (!symbol || disposalOf(analysis)) return undefined;
  if (hasTrait(symbol, "worksOnlyWhileAlive")) return ["It stops working when it is collected."];
  if (!analysis.lifetime.isFinalizable) return ["It has no finalizer to run."];
  const [released] = releasedFields(program, symbol);
  const effect: TextLine = released
    ? [released[1].how === "wiped" ? " and wipe " : " and release ", { code: released[0].name }]
    : [];
  return ["From then on its finalizer may run", ...effect, "."];
}

function disposalOf({ subject, lives }: Analysis): Instruction | undefined {
  const disposes = (each: Instruction): boolean => {
    const target =
      each.kind === "dispose"
        ? each.value
        : each.kind === "call" && each.method && isDisposeMethod(each.method) && each.receiver;
    return !!target && lives.some((life) => life.object.origin.kind !== "static" && life.isKeptBy(each, target));
  };
  return subject.graph.instructions.find(disposes);
}

function disposalLine(analysis: Analysis): TextLine | undefined {
  const { subject, exits } = analysis;
  const [object] = subject.objects;
  if (!object || object.isThis || !isDisposable(object.type)) return undefined;
  if (hasTrait(object.type, "harmless") || hasTrait(object.type, "harmlessWithSubclasses"))
    return ["It needs no disposal."];
  const disposal = disposalOf(analysis);
  if (disposal) {
    const where = lineOf(subject.graph, disposal);
    return disposal.kind === "dispose"
      ? ["Its ", { code: "using" }, ` disposes it${where}.`]
      : [`It is disposed${where}.`];
  }
  const [exit] = exits;
  if (object.origin.kind === "entry" && !object.parent && !exit) return ["The caller must dispose it."];
  if (!exit) return ["This method must dispose it."];
  return exit.isKnown ? ["Whoever holds it then must dispose it."] : undefined;
}

function debugLine(analysis: Analysis): TextLine | undefined {
  const { lifetime, subject, lives } = analysis;
  const matters = lifetime.isFinalizable || subject.objects.some(({ type }) => hasTrait(type, "worksOnlyWhileAlive"));
  const isKeptAnyway = disposalOf(analysis) || lives.some(({ lingering }) => lingering.length > 0);
  return matters && !isKeptAnyway
    ? ["Debug builds keep it until the method ends, so only Release shows this."]
    : undefined;
}
