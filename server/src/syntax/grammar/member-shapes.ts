/**
 * Without their names and bodies most members look alike: `public x x(){}`. Tree-sitter is shown each shape once, and
 * the outline of the others is copied from that one.
 */
import { matchEnd } from "../scan/characters.ts";
import { countBelow } from "../sorted.ts";
import type { GrammarInput } from "./input.ts";
import { constructAt, type Outline } from "./outline.ts";

/** Real solutions have a few thousand shapes. The limit only keeps a long session from growing. */
const MAX_SHAPES = 20_000;

/** A member that holds no other: up to a semicolon, an empty body, or the end of its accessors and their value. */
const LEAF_MEMBER = /[^{};]+(?:;|\{\}(?![=;,])|\{(?:(?:\w+ |\[x\])*x(?:;|\{\}|=> 0;))+\}(?:= 0;|(?![=;,])))/y;
const USING_DIRECTIVE = /using (?:x=)?x;/y;
const DELIMITER = /[{};]/g;
/** The keyword comes ahead of any parenthesis, unlike that of `void x<x>() where x:class`. */
const CONTAINER_HEADER = /[^({};]*?\b(?:class|struct|interface|record|namespace|extension)\b/y;

interface Occurrence {
  readonly shape: string;
  readonly start: number;
}

/** A construct of a shape. It takes in the tokens that start from `start` up to `end`, in the shape's own text. */
interface Part {
  readonly construct: number;
  readonly start: number;
  readonly end: number;
}

export class MemberShapes {
  readonly #parts = new Map<string, readonly Part[]>();

  /** Gives what `parse` would give for the whole input. */
  outlineOf(input: GrammarInput, parse: (input: GrammarInput) => Outline | undefined): Outline | undefined {
    if (this.#parts.size > MAX_SHAPES) this.#parts.clear();
    const firsts = new Map<string, Occurrence>();
    const repeats: Occurrence[] = [];
    for (const member of membersIn(input.text)) {
      if (this.#parts.has(member.shape) || firsts.has(member.shape)) repeats.push(member);
      else firsts.set(member.shape, member);
    }
    const outline = parse({ text: blanked(input.text, repeats), offsets: input.offsets });
    // What was left out may only have looked like a member.
    if (!outline) return repeats.length > 0 ? parse(input) : undefined;
    for (const first of firsts.values()) this.#learn(first, input, outline);
    for (const { shape, start } of repeats) {
      const parts = this.#parts.get(shape);
      if (!parts) return parse(input);
      for (const part of parts) {
        const token = countBelow(input.offsets, start + part.start);
        outline.constructs[token] = part.construct;
        outline.ends[token] = countBelow(input.offsets, start + part.end);
      }
    }
    return outline;
  }

  #learn({ shape, start }: Occurrence, { offsets }: GrammarInput, outline: Outline): void {
    const { constructs, ends } = outline;
    const first = countBelow(offsets, start);
    const end = countBelow(offsets, start + shape.length);
    if (!/_(declaration|directive)$/.test(constructAt(outline, first)) || ends[first] !== end) return;
    const offsetOf = (token: number): number => (offsets[token] ?? 0) - start;
    const parts: Part[] = [];
    for (let token = first; token < end; token++) {
      const construct = constructs[token];
      if (construct) parts.push({ construct, start: offsetOf(token), end: offsetOf((ends[token] ?? 0) - 1) + 1 });
    }
    this.#parts.set(shape, parts);
  }
}

/** Outside all braces the text of a member would be a statement, and in a body it is an error for the grammar to see. */
function membersIn(text: string): Occurrence[] {
  const members: Occurrence[] = [];
  for (let start = 0, depth = 0, bodyDepth = 0; start < text.length; ) {
    const end = bodyDepth > 0 ? -1 : matchEnd(depth > 0 ? LEAF_MEMBER : USING_DIRECTIVE, text, start);
    if (end > 0) {
      members.push({ shape: text.slice(start, end), start });
      start = end;
      continue;
    }
    const header = start;
    start = matchEnd(DELIMITER, text, start);
    if (start < 0) break;
    const step = Number(text[start - 1] === "{") - Number(text[start - 1] === "}");
    depth += step;
    if (bodyDepth > 0 || (step > 0 && matchEnd(CONTAINER_HEADER, text, header) < 0)) bodyDepth += step;
  }
  return members;
}

/** Spaces keep every other token at its offset. */
function blanked(text: string, members: readonly Occurrence[]): string {
  let result = "";
  for (const { shape, start } of members) result += text.slice(result.length, start) + " ".repeat(shape.length);
  return result + text.slice(result.length);
}
