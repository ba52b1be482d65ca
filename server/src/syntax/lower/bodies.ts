import type { Body, BodyRef, Statement } from "../ast.ts";
import type { Outline } from "../grammar/outline.ts";
import type { Tokens } from "../scan/tokens.ts";
import { countBelow } from "../sorted.ts";
import type { SkippedBody } from "../source-file.ts";
import { readArguments } from "./expressions.ts";
import { readValue } from "./operands.ts";
import { Reader, Unreadable } from "./reader.ts";
import { readBlock, readExpressionBody, readStatement } from "./statements.ts";

/** Skips the body that runs from the reader up to the token at `endIndex`. */
export function skipBody<Kind extends Body["kind"]>(reader: Reader, bodyKind: Kind, endIndex: number): BodyRef<Kind> {
  if (endIndex <= reader.index) reader.fail();
  const start = reader.start;
  reader.seek(endIndex);
  return { start, end: reader.end, bodyKind };
}

export function lowerBody(text: string, tokens: Tokens, outline: Outline, ref: BodyRef): Body | SkippedBody {
  const reader = new Reader(text, tokens, outline, countBelow(tokens.starts, ref.start));
  try {
    const body = readBody(reader, ref);
    return body.end === ref.end ? body : { skipped: "syntax-error" };
  } catch (error) {
    if (error instanceof Unreadable) return { skipped: error.reason };
    throw error;
  }
}

function readBody(reader: Reader, { bodyKind, start, end }: BodyRef): Body {
  switch (bodyKind) {
    case "block":
      return readBlock(reader);
    case "expression-body":
      return readExpressionBody(reader);
    case "value-initializer": {
      const expression = readValue(reader);
      return { kind: bodyKind, start, end: reader.end, expression };
    }
    case "constructor-initializer": {
      const target = reader.accept(":") && reader.spelling() === "this" ? "this" : "base";
      const list = readArguments(reader);
      return { kind: bodyKind, start, end: reader.end, target, arguments: list };
    }
    case "top-level": {
      const statements: Statement[] = [];
      while (reader.start < end) {
        if (reader.construct.endsWith("_declaration")) reader.seek(reader.constructEnd);
        else statements.push(readStatement(reader));
      }
      return { kind: bodyKind, start, end: reader.end, statements };
    }
  }
}
