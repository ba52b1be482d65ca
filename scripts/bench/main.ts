// Measures the built product beside the peer, and prints a row for each target: see docs/performance.md.
import { mkdtempSync, readdirSync, readFileSync, rmSync } from "node:fs";
import { availableParallelism, cpus, loadavg, tmpdir } from "node:os";
import { join, resolve } from "node:path";
import { parseArgs } from "node:util";
import { compile, timePeerEdits } from "./peer.ts";
import { medianRun, type Run } from "./process.ts";
import { type Check, check, Session } from "./product.ts";
import { editsFor, type Solution, writeSolution } from "./solution.ts";

const { values: options } = parseArgs({
  options: {
    lines: { type: "string", default: "50000" },
    runs: { type: "string", default: "3" },
    /** A real project that compiles without packages, to compare on in place of the generated solution. */
    project: { type: "string" },
    define: { type: "string", multiple: true },
    /** A large real solution to measure in place of the generated one, and the file to open in it. */
    solution: { type: "string" },
    open: { type: "string" },
  },
});

/** Both sides compile their own code as they run, so the first edits are not counted. */
const WARM_UP_EDITS = 20;
const TIMED_EDITS = 60;
const LONG_SESSION_EDITS = 10_000;
/** Caches and compiled code are still filling up before this many edits. */
const SETTLING_EDITS = 1000;
/** What two measurements of an idle server can differ by. */
const MEMORY_NOISE = 1.02;

async function main(scratch: string): Promise<void> {
  const load = loadavg()[0]?.toFixed(1);
  console.log(`${availableParallelism()} cores of ${cpus()[0]?.model}, Node ${process.version}, load ${load}\n`);
  console.log("| measure | ours | against | ratio | target | met |\n| --- | --- | --- | --- | --- | --- |");
  if (options.project) {
    const folder = resolve(options.project);
    const names = readdirSync(folder, { recursive: true, encoding: "utf8" });
    const sources = names.filter((name) => name.endsWith(".cs") && !/^(bin|obj)\b/.test(name));
    await compareCold(
      scratch,
      folder,
      sources.map((name) => join(folder, name)),
    );
  } else if (options.solution) {
    if (!options.open) throw new Error("--solution needs --open FILE");
    await measureWhole(resolve(options.solution), resolve(options.open), await check(resolve(options.solution)));
  } else {
    await measureGenerated(scratch);
  }
}

async function measureGenerated(scratch: string): Promise<void> {
  const small = writeSolution(join(scratch, "small"), Number(options.lines));
  const large = writeSolution(join(scratch, "large"), 10 * Number(options.lines));
  const cold = await compareCold(scratch, small.folder, small.sources);

  const edits = editsFor(readFileSync(small.largeFile, "utf8"), WARM_UP_EDITS + TIMED_EDITS);
  const timeEdits = ({ folder, largeFile }: Solution): Promise<number> =>
    inSession(folder, largeFile, async (session) => p95(await session.timeEdits(edits)));
  const [ours, peer] = [await timeEdits(small), p95(await timePeerEdits(scratch, small, edits))];
  row("Edit to diagnostics in 2,000 lines, p95", "ms", ours, peer, "peer", 1 / 10);
  row("The same edit in ten times the code", "ms", await timeEdits(large), ours, "smaller", 2);

  const whole = await check(large.folder);
  row(`Cold check of ${describe(whole)}`, "s", whole.seconds, cold.seconds, "smaller", 11);
  await measureWhole(large.folder, large.largeFile, whole);

  await inSession(small.folder, small.smallFile, async (session) => {
    const many = editsFor(readFileSync(small.smallFile, "utf8"), LONG_SESSION_EDITS);
    await session.timeEdits(many.slice(0, SETTLING_EDITS));
    const settled = await session.liveMegabytes();
    await session.timeEdits(many.slice(SETTLING_EDITS));
    row("Live memory after 10,000 edits", "MB", await session.liveMegabytes(), settled, "after 1,000", MEMORY_NOISE);
  });
}

async function compareCold(scratch: string, folder: string, sources: readonly string[]): Promise<Run> {
  const ours = await medianRun(Number(options.runs), () => check(folder));
  const peer = await medianRun(Number(options.runs), () => compile(scratch, sources, options.define));
  row(`Cold check of ${describe(ours)}`, "s", ours.seconds, peer.seconds, "peer", 1 / 10);
  row("Its peak memory", "MB", ours.megabytes, peer.megabytes, "peer", 1);
  return ours;
}

async function measureWhole(folder: string, file: string, whole: Check): Promise<void> {
  row(`Peak memory for ${describe(whole)}`, "MB", whole.megabytes, 1500, "limit", 1);
  const first = await inSession(folder, file, async (_session, seconds) => seconds);
  row("First diagnostics of an open file there", "s", first, whole.seconds, "whole check", 1 / 4);
}

async function inSession<Result>(
  folder: string,
  file: string,
  work: (session: Session, secondsToOpen: number) => Promise<Result>,
): Promise<Result> {
  const session = new Session(folder, file);
  try {
    return await work(session, await session.open());
  } finally {
    session.close();
  }
}

function p95(times: readonly number[]): number {
  const counted = times.slice(WARM_UP_EDITS).sort((a, b) => a - b);
  return counted[Math.ceil(0.95 * counted.length) - 1] ?? Number.NaN;
}

function describe({ lines, calls, unresolvedCalls, findings }: Check): string {
  return `${shown(lines)} lines (${shown(calls)} calls, ${shown(unresolvedCalls)} unresolved, ${shown(findings)} findings)`;
}

/** Less is better in every row, and the target is the highest ratio that meets it. */
function row(name: string, unit: string, ours: number, other: number, otherName: string, target: number): void {
  const ratio = ours / other;
  const cells = [name, `${shown(ours)} ${unit}`, `${shown(other)} ${unit} (${otherName})`, shown(ratio), `≤ ${target}`];
  console.log(`| ${cells.join(" | ")} | ${ratio <= target ? "yes" : "no"} |`);
}

function shown(value: number): string {
  return value.toLocaleString("en", value >= 100 ? { maximumFractionDigits: 0 } : { maximumSignificantDigits: 3 });
}

const scratch = mkdtempSync(join(tmpdir(), "disposal-ls-bench-"));
void main(scratch).finally(() => rmSync(scratch, { recursive: true, force: true }));
