// biome-ignore format: a word list
const WORDS = [
  "Order", "Invoice", "Route", "Frame", "Token", "Ledger", "Sensor", "Batch", "Channel", "Profile", "Quota", "Layout",
  "Report", "Session", "Ticket", "Vendor", "Window", "Packet", "Schema", "Budget", "Device", "Folder", "Glyph", "Lease",
];

/** Seeded, so that every run measures the same code. */
export class Random {
  #state: number;
  #names = 0;

  constructor(seed: number) {
    this.#state = seed;
  }

  below(limit: number): number {
    this.#state = (Math.imul(this.#state, 1664525) + 1013904223) >>> 0;
    return Math.floor((this.#state / 2 ** 32) * limit);
  }

  pick<Item>(items: readonly Item[]): Item {
    return items[this.below(items.length)] as Item;
  }

  /** Runs one of the choices, each as often as its weight says. */
  weighted<Result>(choices: readonly (readonly [weight: number, make: () => Result])[]): Result {
    let rest = this.below(choices.reduce((sum, [weight]) => sum + weight, 0));
    for (const [weight, make] of choices) {
      rest -= weight;
      if (rest < 0) return make();
    }
    throw new Error("There is nothing to choose from.");
  }

  times<Item>(least: number, most: number, make: (index: number) => Item): Item[] {
    return Array.from({ length: least + this.below(most - least + 1) }, (_, index) => make(index));
  }

  word(): string {
    return this.pick(WORDS);
  }

  /** No two are the same. */
  name(prefix = ""): string {
    return `${prefix}${this.word()}${this.#names++}`;
  }
}
