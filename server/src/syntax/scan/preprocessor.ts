import type { Directive, NullableDirective, PragmaWarning } from "../source-file.ts";
import type { Span } from "../span.ts";
import { endOfLine, indentationAt } from "./characters.ts";
import { evaluateCondition } from "./conditions.ts";

/** All that a file holds besides its tokens. */
export interface Trivia {
  readonly comments: Span[];
  readonly directives: Directive[];
  readonly pragmas: PragmaWarning[];
  readonly nullableDirectives: NullableDirective[];
  readonly inactiveRegions: Span[];
}

const DIRECTIVE = /^#\s*(\w*)(.*)$/s;
const PRAGMA_WARNING = /^warning\s+(disable|restore)\b(.*)$/;
const NULLABLE = /^(enable|disable|restore)(?:\s+(annotations|warnings))?$/;
/** The rest of these lines is free text, in which `//` starts no comment. */
const MESSAGE_DIRECTIVES = new Set(["", "region", "endregion", "error", "warning"]);

/** Reads directives for the scanner, which calls it at each `#` that starts a line of active code. */
export class Preprocessor {
  readonly trivia: Trivia = { comments: [], directives: [], pragmas: [], nullableDirectives: [], inactiveRegions: [] };
  readonly #text: string;
  #symbols: ReadonlySet<string>;
  #ownSymbols: Set<string> | undefined;
  /** For each open `#if`, whether one of its branches has been taken. */
  readonly #taken: boolean[] = [];
  #isMalformed = false;

  constructor(text: string, definedSymbols: ReadonlySet<string>) {
    this.#text = text;
    this.#symbols = definedSymbols;
  }

  /** Meaningful once the whole file has been scanned. */
  get hasErrors(): boolean {
    return this.#isMalformed || this.#taken.length > 0;
  }

  /** Reads the directive at `hash` and the inactive code after it, and returns where active code goes on. */
  read(hash: number): number {
    let start = hash;
    for (;;) {
      const end = endOfLine(this.#text, start);
      if (this.#apply(start, end)) return end;
      start = this.#skipInactive(end);
      if (start === this.#text.length) return start;
    }
  }

  /** Returns whether the code after the directive is active. */
  #apply(start: number, end: number): boolean {
    const line = this.#text.slice(start, end);
    const [, name = "", rest = ""] = DIRECTIVE.exec(line) ?? [];
    const comment = MESSAGE_DIRECTIVES.has(name) ? -1 : rest.indexOf("//");
    if (comment >= 0) this.trivia.comments.push({ start: end - rest.length + comment, end });
    const argument = (comment < 0 ? rest : rest.slice(0, comment)).trim();
    this.trivia.directives.push({ start, end, name });
    switch (name) {
      case "if":
        this.#taken.push(false);
        return this.#enterBranch(argument);
      case "elif":
        return this.#enterBranch(argument);
      case "else":
        return this.#enterBranch("true");
      case "endif":
        if (this.#taken.pop() === undefined) this.#isMalformed = true;
        break;
      case "define":
        this.#editSymbols().add(argument);
        break;
      case "undef":
        this.#editSymbols().delete(argument);
        break;
      case "pragma":
        this.#readPragma(start, end, argument);
        break;
      case "nullable":
        this.#readNullable(start, end, argument);
        break;
    }
    return true;
  }

  #enterBranch(condition: string): boolean {
    const wasTaken = this.#taken.pop();
    const value = evaluateCondition(condition, this.#symbols);
    if (wasTaken === undefined || value === undefined) this.#isMalformed = true;
    if (wasTaken === undefined) return true;
    this.#taken.push(wasTaken || value === true);
    return !wasTaken && value === true;
  }

  /** Returns the `#` that ends the branch. Inactive code has no strings or comments that could hide it. */
  #skipInactive(directiveEnd: number): number {
    const text = this.#text;
    const start = Math.min(text.length, directiveEnd + (text.startsWith("\r\n", directiveEnd) ? 2 : 1));
    let depth = 0;
    for (let hash = text.indexOf("#", start); hash >= 0; hash = text.indexOf("#", endOfLine(text, hash))) {
      const indentation = indentationAt(text, hash);
      if (indentation < 0) continue;
      const name = DIRECTIVE.exec(text.slice(hash, endOfLine(text, hash)))?.[1];
      if (name === "if") depth++;
      else if (name === "endif" && depth > 0) depth--;
      else if (depth === 0 && (name === "endif" || name === "else" || name === "elif")) {
        this.#addInactive(start, hash - indentation);
        return hash;
      }
    }
    this.#addInactive(start, text.length);
    return text.length;
  }

  #addInactive(start: number, end: number): void {
    if (start < end) this.trivia.inactiveRegions.push({ start, end });
  }

  #editSymbols(): Set<string> {
    this.#ownSymbols ??= new Set(this.#symbols);
    this.#symbols = this.#ownSymbols;
    return this.#ownSymbols;
  }

  #readPragma(start: number, end: number, argument: string): void {
    const [, action, list = ""] = PRAGMA_WARNING.exec(argument) ?? [];
    if (action !== "disable" && action !== "restore") return;
    this.trivia.pragmas.push({ start, end, action, codes: list.split(/[\s,]+/).filter((code) => code !== "") });
  }

  #readNullable(start: number, end: number, argument: string): void {
    const [, action, word] = NULLABLE.exec(argument) ?? [];
    if (action !== "enable" && action !== "disable" && action !== "restore") return;
    const target = word === "annotations" || word === "warnings" ? word : undefined;
    this.trivia.nullableDirectives.push({ start, end, action, target });
  }
}
