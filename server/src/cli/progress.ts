import { basename } from "node:path";
import { inert } from "./terminal.ts";

/** A run that is over sooner shows no bar. Less would make it flash by; more would look like a hang. */
const FIRST_DRAW_MS = 400;
const REDRAW_MS = 80;
const BAR_WIDTH = 24;

/** A bar on standard error, when that is a terminal. */
export class Progress {
  readonly #isShown = process.stderr.isTTY && process.env.TERM !== "dumb";
  #nextDraw = performance.now() + FIRST_DRAW_MS;
  #isDrawn = false;

  update(path: string, done: number, total: number): void {
    if (!this.#isShown || performance.now() < this.#nextDraw) return;
    this.#nextDraw = performance.now() + REDRAW_MS;
    const bar = "█".repeat(Math.floor((BAR_WIDTH * done) / total)).padEnd(BAR_WIDTH, "░");
    // With wrapping off, a line that is too long for the terminal can still be erased.
    process.stderr.write(`\r\x1b[K\x1b[?7l${bar} ${done}/${total} ${inert(basename(path))}\x1b[?7h`);
    this.#isDrawn = true;
  }

  clear(): void {
    if (this.#isDrawn) process.stderr.write("\r\x1b[K");
    this.#isDrawn = false;
  }
}
