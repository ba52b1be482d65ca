import { type Code, indent, isMultiline } from "./code.ts";
import type { Style } from "./style.ts";

/** Lets callers write `condition && code` for an optional part. */
export type Part = Code | undefined | false;

/** Writes C# constructs in one file's style. */
export class Printer {
  readonly style: Style;

  constructor(style: Style) {
    this.style = style;
  }

  lines(...parts: readonly Part[]): Code {
    return parts.filter(Boolean).join(this.style.lineBreak);
  }

  paragraphs(...parts: readonly Part[]): Code {
    return parts.filter(Boolean).join(this.style.lineBreak.repeat(2));
  }

  /** One statement a line, with a blank line on each side of those that take several. */
  statements(...parts: readonly Part[]): Code {
    const present = parts.filter((part): part is Code => Boolean(part));
    return present.reduce((code, part, index) => {
      const isApart = isMultiline(part) || isMultiline(present[index - 1] ?? "");
      return isApart ? this.paragraphs(code, part) : this.lines(code, part);
    }, "");
  }

  call(callee: Code, ...parts: readonly Code[]): Code {
    return `${callee}${this.style.spaceBeforeArguments ? " " : ""}(${parts.join(", ")})`;
  }

  /** `keyword (inside)`. */
  header(keyword: string, inside: Code): Code {
    return `${keyword}${this.style.spaceAfterKeyword ? " " : ""}(${inside})`;
  }

  /** The braces and what is in them, with the space or line break that goes before them. */
  braces(body: Code, place: "member" | "control" = "control"): Code {
    const { lineBreak, indentUnit, memberBraceOnNewLine, controlBraceOnNewLine } = this.style;
    const onNewLine = place === "member" ? memberBraceOnNewLine : controlBraceOnNewLine;
    return `${onNewLine ? lineBreak : " "}{${body && indent(lineBreak + body, indentUnit)}${lineBreak}}`;
  }

  member(signature: Code, body: Code): Code {
    return signature + this.braces(body, "member");
  }

  /** An `if` or a loop, which has braces only if the body or the style needs them. */
  control(keyword: string, inside: Code, body: Code): Code {
    const { singleStatement, lineBreak, indentUnit } = this.style;
    const header = this.header(keyword, inside);
    if (singleStatement === "braced" || isMultiline(body) || !body.endsWith(";")) return header + this.braces(body);
    return header + (singleStatement === "sameLine" ? " " : lineBreak + indentUnit) + body;
  }

  tryFinally(body: Code, cleanUp: Code): Code {
    return `try${this.braces(body)}${this.finallyClause(cleanUp)}`;
  }

  /** With the space or line break that goes before it. */
  finallyClause(cleanUp: Code): Code {
    return `${this.style.clauseOnNewLine ? this.style.lineBreak : " "}finally${this.braces(cleanUp)}`;
  }

  /** A member with a documentation comment, if the file's members have them. Without one, a build may warn. */
  documented(member: Code, ...comment: readonly string[]): Code {
    const lines = comment.length > 0 ? comment : ["<inheritdoc/>"];
    return this.style.documentsMembers ? this.lines(...lines.map((line) => `/// ${line}`), member) : member;
  }

  awaited(task: Code): Code {
    return `await ${this.style.configuresAwait ? this.call(`${task}.ConfigureAwait`, "false") : task}`;
  }

  /** A call of an instance method of the type being edited. */
  ownCall(name: string, ...parts: readonly Code[]): Code {
    return this.call(this.style.qualifiesMethods ? `this.${name}` : name, ...parts);
  }

  /** An instance field or property of the type being edited. */
  ownField(name: string): Code {
    return this.style.qualifiesFields ? `this.${name}` : name;
  }

  /** The start of a private member's declaration. */
  privately(rest: Code): Code {
    return this.style.writesPrivate ? `private ${rest}` : rest;
  }
}
