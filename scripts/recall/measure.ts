// Measures recall on any C# projects: takes out one `using` or `Dispose` call at a time and sees whether a new finding
// appears in that file. The edits are made in memory, so nothing on disk changes.
import { relative, resolve } from "node:path";
import { parseArgs } from "node:util";
import fc from "fast-check";
import type { Finding } from "../../server/src/rules/finding.ts";
import { finish } from "../../server/src/rules/steps.ts";
import { openWorkspace } from "../../server/src/workspace/host.ts";
import type { Workspace } from "../../server/src/workspace/workspace.ts";
import { type Removal, removalsIn } from "./removals.ts";

type Outcome = "warning" | "info" | "missed";

/** These say that something is not disposed. Any other new finding is a side effect of the edit. */
const LEAK_RULES = /^DL(104|20[1-6]|212|502)$/;

async function main(): Promise<void> {
  const options = { count: { type: "string", default: "200" }, seed: { type: "string", default: "1" } } as const;
  const { values, positionals } = parseArgs({ options, allowPositionals: true });
  if (positionals.length === 0) throw new Error("usage: npm run recall -- [--count N] [--seed N] PROJECT...");
  const workspace = await openWorkspace({ roots: positionals.map((path) => resolve(path)) });

  const all = finish(workspace.listFiles()).flatMap((path) => {
    const context = finish(workspace.contextOf(path));
    return context?.isReported && /\busing\s*(\(|\w+\s+\w+\s*=)|\.Dispose/.test(context.file.text)
      ? removalsIn(context)
      : [];
  });
  const size = Math.min(Number(values.count), all.length);
  const [sample = []] = fc.sample(fc.subarray(all, { minLength: size, maxLength: size }), {
    seed: Number(values.seed),
    numRuns: 1,
  });

  const totals: Record<Outcome, number> = { warning: 0, info: 0, missed: 0 };
  for (const removal of sample) {
    const outcome = outcomeOf(workspace, removal);
    totals[outcome]++;
    if (outcome !== "warning")
      console.log(`${outcome}: ${relative(".", removal.path)}:${removal.line} ${removal.type}`);
  }
  console.log(
    `${size} of ${all.length} removals: ${totals.warning} warning, ${totals.info} info, ${totals.missed} missed`,
  );
}

function outcomeOf(workspace: Workspace, { path, mutate }: Removal): Outcome {
  const leaks = (): readonly Finding[] =>
    finish(workspace.check(path, ({ code }) => LEAK_RULES.test(code)))?.findings ?? [];
  const before = leaks();
  workspace.setOverlay(path, mutate());
  const after = leaks();
  workspace.closeOverlay(path);
  const warnings = (findings: readonly Finding[]): number =>
    findings.filter(({ severity }) => severity === "warning").length;
  if (warnings(after) > warnings(before)) return "warning";
  return after.length > before.length ? "info" : "missed";
}

main().catch((error: Error) => {
  console.error(error.message);
  process.exitCode = 2;
});
