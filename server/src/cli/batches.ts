// A run over many files is about a tenth faster when it binds many bodies in a row, and then builds their graphs: the
// code of all the layers together does not fit the processor's caches.
import type { Program } from "../lifetime/program.ts";
import { finish } from "../rules/steps.ts";
import type { MethodSymbol } from "../semantics/symbols.ts";
import type { Workspace } from "../workspace/workspace.ts";

/** Fewer lose the gain. Many more, and the program forgets the first of them before they are checked. */
const BATCH_MEMBERS = 1500;

/** Gives each path of one project in turn, once its members and those of the next few files are bound. */
export function* boundAhead(workspace: Workspace, paths: readonly string[]): Generator<string> {
  let batch: string[] = [];
  let members: MethodSymbol[] = [];
  let program: Program | undefined;
  for (const [index, path] of paths.entries()) {
    batch.push(path);
    const context = finish(workspace.contextOf(path));
    if (context?.isReported) {
      program = context.program;
      members = members.concat(context.compilation.methodsIn(context.file));
    }
    if (members.length < BATCH_MEMBERS && index < paths.length - 1) continue;
    forEachQuietly(members, (member) => program?.bind(member));
    forEachQuietly(members, (member) => program?.graphsIn(member));
    yield* batch;
    [batch, members] = [[], []];
  }
}

function forEachQuietly(members: readonly MethodSymbol[], work: (member: MethodSymbol) => void): void {
  for (const member of members) {
    try {
      work(member);
    } catch {
      // The check of that member meets the same crash, and reports it.
    }
  }
}
