import type { Body, BodyRef } from "./ast.ts";
import type { Outline } from "./grammar/outline.ts";
import { LineMap } from "./line-map.ts";
import { lowerBody } from "./lower/bodies.ts";
import { readCompilationUnit } from "./lower/declarations.ts";
import { Reader } from "./lower/reader.ts";
import type { Trivia } from "./scan/preprocessor.ts";
import type { Tokens } from "./scan/tokens.ts";
import type { SkippedBody, SourceFile } from "./source-file.ts";
import { bodiesOf } from "./walk.ts";

/** All that lowering needs besides the text. */
export interface ParseResult {
  readonly tokens: Tokens;
  readonly outline: Outline;
  readonly trivia: Trivia;
  readonly hasErrors: boolean;
}

/** Lowers the declarations now and each body when it is asked for. It needs no parser. */
export function lowerFile(path: string, text: string, { tokens, outline, trivia, hasErrors }: ParseResult): SourceFile {
  const reader = new Reader(text, tokens, outline, 0);
  const unit = readCompilationUnit(reader);
  const isBroken = (ref: BodyRef): boolean => "skipped" in lowerBody(text, tokens, outline, ref);
  let hasSyntaxErrors: boolean | undefined = hasErrors || reader.lostDeclarations > 0 || undefined;
  return {
    path,
    text,
    lines: new LineMap(text),
    unit,
    ...trivia,
    get hasSyntaxErrors(): boolean {
      hasSyntaxErrors ??= bodiesOf(unit).some(isBroken);
      return hasSyntaxErrors;
    },
    body: <Kind extends Body["kind"]>(ref: BodyRef<Kind>) =>
      lowerBody(text, tokens, outline, ref) as Extract<Body, { kind: Kind }> | SkippedBody,
  };
}
