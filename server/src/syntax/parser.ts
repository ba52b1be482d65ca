/**
 * Text becomes a `SourceFile` in four steps:
 * 1. scan/ evaluates `#if` and splits the active code into tokens.
 * 2. grammar/ has tree-sitter parse them, and keeps the tree's declarations as an outline.
 * 3. recovery/ replaces the broken members if that fails, and the parse is repeated.
 * 4. lower/ follows the outline to build the typed tree, and reads each body from its tokens when it is asked for.
 */
import { type Grammar, loadGrammar, type ParsedText, type WasmFiles } from "./grammar/grammar.ts";
import { type GrammarInput, spellForGrammar } from "./grammar/input.ts";
import type { Outline } from "./grammar/outline.ts";
import { lowerFile, type ParseResult } from "./lowered-file.ts";
import { abandon, recover } from "./recovery/recovery.ts";
import { scan } from "./scan/scanner.ts";
import type { Tokens } from "./scan/tokens.ts";
import type { SourceFile } from "./source-file.ts";

export type { WasmFiles };

let loading: Promise<CSharpParser> | undefined;

/** Loads tree-sitter on the first call. Later calls give the same parser. */
export function loadParser(files: WasmFiles): Promise<CSharpParser> {
  loading ??= loadGrammar(files).then((grammar) => new CSharpParser(grammar));
  return loading;
}

export class CSharpParser {
  readonly #grammar: Grammar;

  constructor(grammar: Grammar) {
    this.#grammar = grammar;
  }

  /** Throws a `RangeError` for a file with more declarations than tree-sitter has memory for. */
  parseSourceFile(path: string, text: string, definedSymbols: ReadonlySet<string>): SourceFile {
    return lowerFile(path, text, this.parse(text, definedSymbols));
  }

  /** The part of `parseSourceFile` that needs tree-sitter. `lowerFile` does the rest. */
  parse(text: string, definedSymbols: ReadonlySet<string>): ParseResult {
    const document = this.openDocument("");
    try {
      return document.parse(text, definedSymbols);
    } finally {
      document.dispose();
    }
  }

  /** For a file that is being edited. The caller disposes it. */
  openDocument(path: string): DocumentParser {
    return new DocumentParser(this.#grammar, path);
  }
}

/** Keeps a document's tree, so that tree-sitter reparses only what an edit changed. */
export class DocumentParser {
  readonly #grammar: Grammar;
  readonly #path: string;
  #parsed: ParsedText | undefined;
  /** The grammar's verdict on each member at the last recovery. While typing, all but one are still true. */
  #verdicts = new Map<string, boolean>();

  constructor(grammar: Grammar, path: string) {
    this.#grammar = grammar;
    this.#path = path;
  }

  /** Gives what `parseSourceFile` would. The files that it gave before stay valid. */
  update(text: string, definedSymbols: ReadonlySet<string>): SourceFile {
    return lowerFile(this.#path, text, this.parse(text, definedSymbols));
  }

  parse(text: string, definedSymbols: ReadonlySet<string>): ParseResult {
    const { tokens, trivia, hasErrors } = scan(text, definedSymbols);
    const whole = tokens.isClosed && !tokens.isTooDeep ? this.#parseTokens(tokens) : undefined;
    if (whole) return { tokens, outline: whole.outline, trivia, hasErrors };
    const recovered = this.#parseTokens(this.#recover(text, tokens)) ?? this.#parseTokens(abandon());
    if (!recovered) throw new Error("Tree-sitter rejected an empty file.");
    return { ...recovered, trivia, hasErrors: true };
  }

  /** Frees the tree, which the garbage collector cannot see. */
  dispose(): void {
    this.#parsed?.tree.delete();
    this.#parsed = undefined;
  }

  #parseTokens(tokens: Tokens): Pick<ParseResult, "tokens" | "outline"> | undefined {
    const outline = this.#grammar.shapes.outlineOf(spellForGrammar(tokens), (input) => this.#outlineOf(input));
    return outline && { tokens, outline };
  }

  #outlineOf(input: GrammarInput): Outline | undefined {
    const parsed = input.text === this.#parsed?.text ? this.#parsed : this.#grammar.parse(input.text, this.#parsed);
    if (!parsed) return undefined;
    if (parsed !== this.#parsed) this.dispose();
    this.#parsed = parsed;
    return this.#grammar.outline(parsed, input);
  }

  #recover(text: string, tokens: Tokens): Tokens {
    const earlier = this.#verdicts;
    const verdicts = new Map<string, boolean>();
    this.#verdicts = verdicts;
    return recover(text, tokens, (member) => {
      const verdict = verdicts.get(member) ?? earlier.get(member) ?? this.#grammar.accepts(member);
      verdicts.set(member, verdict);
      return verdict;
    });
  }
}
