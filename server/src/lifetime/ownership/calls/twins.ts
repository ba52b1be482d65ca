// A project with several target frameworks is read once for each that its users pick, so two of them can see two
// symbols for one field. A path through the one means nothing to code that names the other.
import type { Compilation } from "../../../semantics/compilation.ts";
import { isField, type Path } from "../vocabulary.ts";

/** Whether the path leads through a field of which the project sees another symbol. */
export function isThroughTwin(path: Path, project: Compilation | undefined): boolean {
  return path.some((step) => {
    const owner = isField(step) ? step.containingType : undefined;
    const home = owner?.compilation;
    if (!project || !home || home === project || project.references.includes(home)) return false;
    return [project, ...project.references].some(({ name }) => name === home.name);
  });
}
