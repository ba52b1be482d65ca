// One instruction's effect on one object, gathered before any of it is applied.

import {
  forEachAssigned,
  type Graph,
  type Instruction,
  type Operand,
  sourceOf,
  type Variable,
} from "../../../flow/graph.ts";
import type { Type } from "../../../semantics/symbols.ts";
import { isValueType, symbolOf } from "../../../semantics/types.ts";
import type { Program } from "../../program.ts";
import { isBackReference } from "../calls/back-references.ts";
import { effectOfDisposal } from "../calls/effects.ts";
import { summaryOf } from "../calls/summaries.ts";
import { isInUsing } from "../customs.ts";
import { isDisposable } from "../disposability.ts";
import { isOnlyPassedIn } from "../members/member-sources.ts";
import { isDialogAfter } from "../results/dialogs.ts";
import {
  carriesDuty,
  endsWith,
  type Fate,
  isDirect,
  isField,
  type Link,
  linkTo,
  NO_FLAGS,
  NO_PATH,
  type Path,
  startsWith,
  through,
  uncertain,
} from "../vocabulary.ts";
import type { Terms } from "./facts.ts";
import { accessPathOf, canLeadAlong, MAX_PATH_LENGTH, type Usage } from "./holders.ts";
import { isOpenToOthers } from "./privacy.ts";
import {
  changed,
  type Holding,
  isRunningTask,
  linksFrom,
  type ObjectState,
  STATICS,
  withHolding,
  withoutHoldings,
} from "./state.ts";

const ONLY_USES: Link = linkTo(NO_PATH, "needs", false);

/** The body in which an object is followed. */
export interface Scene {
  readonly program: Program;
  readonly graph: Graph;
  readonly terms: Terms;
  readonly usage: Usage;
  /** Whether the object is native memory or a handle, which arithmetic and conversions keep pointing at. */
  readonly isRaw: boolean;
  /** Whether this body made the object. */
  readonly isNew: boolean;
  /** The type that it had when it came into the body. */
  readonly type: Type | undefined;
  /** Set while instructions meet their final states, which are then for the record. */
  observer: Observer | undefined;
}

export interface Observer {
  released(instruction: Instruction, fate: Fate, link: Link, operand: Operand | undefined, before: ObjectState): void;
  /** Stored where it outlives the call, along `link` from `root`. */
  stored(instruction: Instruction, root: Variable, link: Link): void;
  flushed(): void;
  awaitedInUse(): void;
  /** A task that uses it was dropped without a wait. */
  taskAbandoned(): void;
  /** Something that needs it, such as a view or a delegate, has gone where we cannot follow. */
  dependentEscaped(): void;
}

export class Transition {
  readonly scene: Scene;
  readonly instruction: Instruction;
  readonly before: ObjectState;
  #state: ObjectState;
  readonly #gains: Holding[] = [];

  constructor(scene: Scene, instruction: Instruction, before: ObjectState) {
    this.scene = scene;
    this.instruction = instruction;
    this.before = before;
    this.#state = before;
  }

  update(changes: Partial<ObjectState>): void {
    this.#state = changed(this.#state, changes);
  }

  /** Applies what happens to a holder, which `link` ties to the object. */
  release(fate: Fate, link: Link, operand?: Operand): void {
    if (fate === "borrowed") return;
    if (!carriesDuty(link)) {
      if (link.tie === "runsOn") this.finishTasks();
      else if (
        fate === "handedOn" ||
        (fate === "unknown" && mayBeKept(this.scene.graph, this.instruction, link, operand))
      )
        this.scene.observer?.dependentEscaped();
      return;
    }
    // An object that shows itself to other code does not give away the duty for itself or for its private state.
    if (fate === "unknown" && (operand?.variable?.kind === "this" || this.before.holdings.some(isReceiver))) return;
    if (fate === "unknown" && isLentThroughRefStruct(this.scene.program, link)) return;
    const outcome = fate === "disposed" && !link.isCertain ? "maybeDisposed" : fate;
    this.scene.observer?.released(this.instruction, outcome, link, operand, this.before);
    const { status, disposedBy } = this.#state;
    if (outcome === "disposed") this.update({ status: outcome, disposedBy: disposedBy ?? this.instruction });
    else if (status === "open") this.update({ status: outcome });
    // Which members have it no longer matters, and following them through every call on `this` is costly.
    if (outcome === "handedOn")
      this.#state = withoutHoldings(
        this.#state,
        ({ variable, link }) => variable.kind === "this" && link.path.length > 0,
      );
  }

  /** Gives the object to a variable that this instruction assigns. */
  assign(variable: Variable | undefined, given: Link): void {
    if (!variable || (!given.isCertain && !canLeadAlong(variable.type, given.path))) return;
    const isMade = this.instruction.kind === "call" && this.instruction.creates;
    const link = isMade && this.#pointsBack(given) ? ONLY_USES : given;
    const isAlias = variable.symbol?.kind === "local" && variable.symbol.isRef;
    if (isAlias || link.path.length > MAX_PATH_LENGTH) this.release("handedOn", link);
    else this.#gains.push({ variable, link, since: this.instruction });
    if (variable.isCaptured) this.shareWithFunctions(variable, link);
  }

  /** Puts the object into the one that `holder` has, or into a static field when there is no holder. */
  store(holder: Variable | undefined, inner: Link): void {
    const { root, path } = accessPathOf(holder);
    const isHelper = root.kind === "local" || (root.kind === "temporary" && root !== STATICS);
    const link = through(linkTo(path), isHelper && this.#pointsBack(inner) ? ONLY_USES : inner);
    // A form that gives its parts itself, or hundreds of delegates to itself, has gone nowhere.
    if (root.kind === "this" && linksFrom(this.before, root).some((known) => leadsBackTo(link, known))) {
      if (this.before.holdings.some(isReceiver) && isEnlisting(this.scene.program, link))
        this.release("handedOn", link);
      return;
    }
    const isCallers = root.kind === "parameter" && this.scene.usage.staysWithCaller(root);
    const isVisible = root === STATICS || root.kind === "this" || isCallers || root.isOuter;
    const names = isVisible ? [root] : this.scene.usage.namesOfPrivate(root, this.instruction);
    if (isVisible) this.scene.observer?.stored(this.instruction, root, link);
    if (!names || link.path.length > MAX_PATH_LENGTH || (!isVisible && this.#isOpenToOthers(root, link))) {
      this.release("handedOn", link);
      return;
    }
    for (const variable of names) this.assign(variable, link);
  }

  /** Whatever `holder` had along `inner` is there no longer. */
  takeOut(holder: Variable | undefined, inner: Path): void {
    const { root, path } = accessPathOf(holder);
    // `nodes[i].Client = …` may be another element's each time.
    if (path.includes("element")) return;
    const place = [...path, ...inner];
    const leadsThere = ({ variable, link }: Holding): boolean => {
      const own = accessPathOf(variable);
      // A local that read the field earlier has the old value, which assigning the field does not take from it.
      return own.root === root && own.path.length < place.length && startsWith([...own.path, ...link.path], place);
    };
    this.#drop(leadsThere, this.instruction.kind === "store");
  }

  /** A lambda or a local function that captures the variable may run at any time, so its deeds count at once. */
  shareWithFunctions(variable: Variable, link: Link): void {
    const { program, graph } = this.scene;
    for (const nested of graph.functions) {
      const isCaptured = variable.symbol ? nested.captured.includes(variable.symbol) : nested.capturesThis;
      if (!isCaptured) continue;
      const { fate, holders, isUsedLater, flushes } = summaryOf(program, nested.method, variable, link.path, NO_FLAGS);
      // `Configure(pipe => pipe.Use(limiter))` leaves a user of it in an object of someone else's.
      const leavesUser = isUsedLater || holders.some(({ slot }) => typeof slot === "number");
      if (leavesUser && variable.kind !== "this") this.scene.observer?.dependentEscaped();
      if (flushes && carriesDuty(link)) this.scene.observer?.flushed();
      const keepsIt = holders.some((holder) => carriesDuty(holder.link));
      // `ok.Click += (_, _) => dialog.Close();` would dispose a modeless form, and only hides a modal one.
      const isOnlyClosed = fate === "handedOn" && !keepsIt && this.#isOwnDialog(variable, link);
      if ((fate !== "borrowed" && !isOnlyClosed) || keepsIt) this.release(fate === "unknown" ? fate : "handedOn", link);
    }
  }

  /** Disposing what has wrapped the object so far may no longer dispose it. */
  doubtWrappers(): void {
    const wrappers = this.#state.holdings.filter(({ link }) => link.tie === "wraps");
    this.#state = withoutHoldings(this.#state, (holding) => wrappers.includes(holding));
    this.#gains.push(...wrappers.map((holding) => ({ ...holding, link: uncertain(holding.link) })));
  }

  /** Any wait is taken to end every task that uses the object. */
  finishTasks(): void {
    this.#state = withoutHoldings(this.#state, isRunningTask);
    if (this.#state.pendingTask) this.update({ pendingTask: undefined });
  }

  finish(): ObjectState {
    const { instruction, scene } = this;
    const isAssignment = instruction.kind === "call" || instruction.node.kind === "assignment";
    forEachAssigned(instruction, (assigned) =>
      this.#drop(({ variable }) => variable === assigned, isAssignment && assigned.symbol !== undefined),
    );
    let state = this.#gains.reduce(withHolding, this.#state);
    const hadTask = state.holdings.some(isRunningTask);
    state = withoutHoldings(state, ({ variable }) => scene.usage.isSpentAfter(variable, instruction));
    if (hadTask && !state.holdings.some(isRunningTask)) scene.observer?.taskAbandoned();
    const isHeldAgain = this.#gains.some(
      ({ variable, link }) => carriesDuty(link) && (variable.kind !== "temporary" || variable === STATICS),
    );
    return state.overwrittenBy && isHeldAgain ? changed(state, { overwrittenBy: undefined }) : state;
  }

  #isOwnDialog(variable: Variable, link: Link): boolean {
    const { program, graph, isNew } = this.scene;
    return isNew && isDirect(link) && isDialogAfter(program, graph, this.instruction, variable);
  }

  /** After `new Command(this)` or `shape.Canvas = this`, the helper only uses the object that made it. */
  #pointsBack(link: Link): boolean {
    const { before, scene } = this;
    if (!before.holdings.some(isReceiver)) return false;
    // What is not disposable is followed only as a user of something else, which is not worth going further for.
    return isDisposable(scene.graph.body.method.containingType.selfType) && isBackReference(scene.program, link);
  }

  /** The end of the link may be the way from a holder that is stored to the object, and that holder is followed already. */
  #isOpenToOthers(container: Variable, { path }: Link): boolean {
    const { instruction, before, scene } = this;
    const known = instruction.operands
      .flatMap(({ variable }) => linksFrom(before, variable))
      .filter((link) => link.path.length < path.length && endsWith(path, link.path));
    const place = path.slice(0, path.length - Math.max(0, ...known.map((link) => link.path.length)));
    return isOpenToOthers(scene.program, scene.graph, container, place, instruction);
  }

  #drop(isDropped: (holding: Holding) => boolean, isOverwrite: boolean): void {
    const losesIt =
      isOverwrite &&
      this.#state.holdings.some(
        (holding) =>
          isDropped(holding) &&
          carriesDuty(holding.link) &&
          (isDirect(holding.link) || this.instruction.kind === "store"),
      );
    this.#state = withoutHoldings(this.#state, isDropped);
    if (losesIt && this.#state.status === "open") this.update({ overwrittenBy: this.instruction });
  }
}

function isReceiver({ variable, link }: Holding): boolean {
  return variable.kind === "this" && link.tie === "is" && link.path.length === 0;
}

/** `_engine.Active.Add(this)` leaves it with another's object, although the way there starts at its own member. */
function isEnlisting(program: Program, link: Link): boolean {
  const [field] = link.path;
  return isField(field) && link.path.at(-1) === "element" && carriesDuty(link) && isOnlyPassedIn(program, field);
}

/** Whether a link goes round through the holder's own parts, and then on as a known one does. */
function leadsBackTo({ path }: Link, known: Link): boolean {
  if (known.path.length === 0) return isDirect(known);
  return path.length > known.path.length + 1 && endsWith(path, known.path);
}

/** No callee can keep a `ref struct`. A reader or a writer of that kind carries what it needs, and does not own it. */
function isLentThroughRefStruct(program: Program, { path }: Link): boolean {
  const [field] = path;
  if (!isField(field) || !field.containingType.isRefLike) return false;
  const carrier = field.containingType;
  return !isDisposable(carrier.selfType) || effectOfDisposal(program, carrier, path).fate === "borrowed";
}

/**
 * An unknown callee mostly just reads a view or a part, unless it is a setter or a constructor. It may well keep a
 * delegate, or another object that uses this.
 */
function mayBeKept(graph: Graph, call: Instruction, { tie }: Link, operand: Operand | undefined): boolean {
  if (tie === "captures" || (call.kind === "call" && call.creates && !isInUsing(graph, call))) return true;
  // Nothing is known of what an absent package does with an object of its own.
  if (call.kind === "opaque" && operand?.type.kind === "unknown" && operand.variable?.definition?.kind === "load")
    return true;
  if (call.kind === "call" && call.method?.methodKind === "setter") return call.arguments.at(-1)?.value === operand;
  if (!operand?.variable || symbolOf(operand.type)?.origin !== "source") return false;
  const made = sourceOf(operand.variable).definition;
  if (made === undefined) return isDisposable(operand.type);
  return made.kind === "call" && made.creates && (isDisposable(operand.type) || isOneWay(call, operand));
}

/** `pipeline.Add(new Step(limiter));` gives nothing back, so the step has yet to do its work. */
function isOneWay(call: Instruction, operand: Operand): boolean {
  return call.kind === "call" && call.receiver !== operand && !call.target && !isValueType(operand.type);
}

export function linksOf({ before }: Transition, operand: Operand | undefined): readonly Link[] {
  return linksFrom(before, operand ? operand.variable : STATICS);
}
