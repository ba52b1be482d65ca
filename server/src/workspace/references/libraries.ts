import { readFileSync, statSync } from "node:fs";
import type { Assembly } from "../../metadata/declarations.ts";
import { readAssembly } from "../../metadata/dll/assembly.ts";
import { memo } from "../memo.ts";
import { isWithin } from "../paths.ts";
import type { Report } from "../problems.ts";
import { describeFailure } from "../text-file.ts";

/** The largest real one, Android's, has some 40 MB. An assembly is held in memory whole. */
const MAX_ASSEMBLY_MEGABYTES = 256;

interface Library {
  assembly?: Assembly;
  trouble?: string;
}

/** The DLLs that were opened. Projects share them, and with them the types that were decoded. */
export class Libraries {
  readonly #report: Report;
  readonly #opened = new Map<string, Library>();

  constructor(report: Report) {
    this.#report = report;
  }

  /** A file that is no assembly is reported. */
  open(path: string): Assembly | undefined {
    const { assembly, trouble } = memo(this.#opened, path, () => this.#read(path));
    if (trouble) this.#report({ path, message: trouble });
    return assembly;
  }

  /** Forgets a file, or all below a folder. Tells whether there was any. */
  forget(changed: string): boolean {
    const stale = [...this.#opened.keys()].filter((path) => isWithin(path, changed));
    for (const path of stale) this.#opened.delete(path);
    return stale.length > 0;
  }

  #read(path: string): Library {
    const library: Library = {};
    const refuse = (cause: string): Library => ({ trouble: `cannot be read as a .NET assembly: ${cause}` });
    try {
      const stats = statSync(path);
      if (!stats.isFile()) return refuse("it is not a regular file");
      if (stats.size > MAX_ASSEMBLY_MEGABYTES * 2 ** 20) return refuse(`it is over ${MAX_ASSEMBLY_MEGABYTES} MB`);
      library.assembly = readAssembly(readFileSync(path), ({ message }) => {
        library.trouble = `is damaged, and some of its types are missing: ${message}`;
        this.#report({ path, message: library.trouble });
      });
      return library;
    } catch (error) {
      return refuse(describeFailure(error));
    }
  }
}
