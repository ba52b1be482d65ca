/**
 * C# text that is indented as if it stood at the left margin, so that it can be nested and put anywhere.
 * A line that starts with `PIN` keeps its columns wherever the code goes.
 */
export type Code = string;

/** A Unicode noncharacter, which is not meant to occur in files. */
export const PIN = "\uFFFF";

const LINE_BREAK = /\r\n|\r(?!\n)|\n/g;

/** Indents every line but the first, which continues whatever it is put after. */
export function indent(code: Code, by: string): string {
  return code.replace(LINE_BREAK, (lineBreak, offset: number) => {
    const next = code[offset + lineBreak.length];
    return next === PIN || next === "\r" || next === "\n" ? lineBreak : lineBreak + by;
  });
}

/** The reverse of `indent`. Lines that lack the indentation, and blank ones, are pinned so that no byte is lost. */
export function dedent(text: string, by: string): Code {
  return text.replace(/(\r\n|\r|\n)([^\r\n]+)/g, (whole, lineBreak: string, line: string, offset: number) => {
    if (line.startsWith(PIN)) return whole;
    const isBlank = line.trim() === "" && offset + whole.length < text.length;
    return lineBreak + (line.startsWith(by) && !isBlank ? line.slice(by.length) : PIN + line);
  });
}

export function withoutPins(code: Code): string {
  return code.replaceAll(PIN, "");
}

export function isMultiline(code: Code): boolean {
  return /[\r\n]/.test(code);
}
