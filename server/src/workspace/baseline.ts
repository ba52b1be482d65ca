// Hides the findings that a team has accepted for now. The editor and the command line both go through here.
import type { Finding } from "../rules/finding.ts";
import { type BaselineEntry, readBaseline } from "./baseline-file.ts";
import { fingerprintsOf } from "./baseline-fingerprint.ts";

/** Entries by the path of their source file, then by fingerprint. */
type Index = ReadonlyMap<string, ReadonlyMap<string, BaselineEntry>>;

/** Reads each baseline once, so a change on disk takes a new instance. */
export class Baselines {
  readonly #onProblem: (message: string) => void;
  readonly #indexes = new Map<string, Index>();
  readonly #matched = new Set<BaselineEntry>();

  /** A baseline that cannot be used is reported once, and hides nothing. */
  constructor(onProblem: (message: string) => void) {
    this.#onProblem = onProblem;
  }

  /** Keeps the findings that the baseline does not know. They must be all those of one file, of any severity. */
  filter(baselinePath: string | undefined, findings: readonly Finding[]): readonly Finding[] {
    if (baselinePath === undefined) return findings;
    const known = this.load(baselinePath).get(findings[0]?.file.path ?? "");
    if (!known) return findings;
    const entries = fingerprintsOf(findings).map((fingerprint) => known.get(fingerprint));
    for (const entry of entries) if (entry) this.#matched.add(entry);
    return findings.filter((_, index) => entries[index] === undefined);
  }

  load(baselinePath: string): Index {
    let index = this.#indexes.get(baselinePath);
    if (!index) {
      const entries = readBaseline(baselinePath);
      if ("refused" in entries) this.#onProblem(`The baseline ${baselinePath} cannot be used: ${entries.refused}.`);
      index = indexOf("refused" in entries ? [] : entries);
      this.#indexes.set(baselinePath, index);
    }
    return index;
  }

  /** The entries, of the baselines read so far, that no finding has matched. */
  unmatched(): BaselineEntry[] {
    return [...this.#indexes.values()]
      .flatMap((index) => [...index.values()].flatMap((entries) => [...entries.values()]))
      .filter((entry) => !this.#matched.has(entry));
  }
}

function indexOf(entries: readonly BaselineEntry[]): Index {
  const index = new Map<string, Map<string, BaselineEntry>>();
  for (const entry of entries) {
    const ofFile = index.get(entry.path) ?? new Map<string, BaselineEntry>();
    index.set(entry.path, ofFile.set(entry.fingerprint, entry));
  }
  return index;
}
