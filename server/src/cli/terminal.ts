// Standard output and standard error: colour, widths, and keeping text from users' code from acting on the terminal.
import { relative, sep } from "node:path";
import { eastAsianWidth } from "get-east-asian-width";

const SGR_CODES = { bold: "1", dim: "2", red: "1;31", green: "32", yellow: "1;33", blue: "1;34", cyan: "36" } as const;

export type Style = keyof typeof SGR_CODES;
export type Paint = (style: Style, text: string) => string;

const TAB = "    ";

/** Control characters, line separators, and the marks that make a terminal reorder a line. */
export const ACTIVE_CHARACTERS = /[\p{Cc}\p{Bidi_Control}\u2028\u2029]/gu;
const FIRST_CONTROL_PICTURE = 0x2400;

/** Follows https://no-color.org and FORCE_COLOR, and otherwise colours a terminal only. */
export function painterFor(stream: NodeJS.WriteStream): Paint {
  const { NO_COLOR, FORCE_COLOR, TERM } = process.env;
  const isForced = FORCE_COLOR ? !/^(?:0|false)$/.test(FORCE_COLOR) : undefined;
  const hasColour = !NO_COLOR && (isForced ?? (stream.isTTY && TERM !== "dumb"));
  return (style, text) => (hasColour && text !== "" ? `\x1b[${SGR_CODES[style]}m${text}\x1b[0m` : text);
}

/** Makes a name, a path or a line of code safe to print within one line. */
export function inert(text: string): string {
  return text.replace(ACTIVE_CHARACTERS, (character) => {
    if (character === "\t") return TAB;
    return character < " " ? String.fromCharCode(FIRST_CONTROL_PICTURE + character.charCodeAt(0)) : "\ufffd";
  });
}

/** The columns that inert text takes. */
export function widthOf(text: string): number {
  let width = 0;
  for (const character of text) {
    if (character <= "~") width++;
    else if (!/[\p{Mn}\p{Me}\p{Cf}]/u.test(character)) width += eastAsianWidth(character.codePointAt(0) ?? 0);
  }
  return width;
}

/** Relative to the working directory, with forward slashes. */
export function displayPath(path: string): string {
  return relative(process.cwd(), path).replaceAll(sep, "/") || ".";
}

/** Such as "1 file" or "1,200 files". */
export function counted(count: number, noun: string, plural = `${noun}s`): string {
  return `${grouped(count)} ${count === 1 ? noun : plural}`;
}

/** `toLocaleString` would take longer to load its tables than a small check takes to print. */
export function grouped(count: number): string {
  return String(count).replace(/\B(?=(?:\d{3})+$)/g, ",");
}

export function printLines(lines: readonly string[]): void {
  if (lines.length > 0) process.stdout.write(`${lines.join("\n")}\n`);
}

/** One line on standard error. */
export function warn(message: string): void {
  const overProgress = process.stderr.isTTY && process.env.TERM !== "dumb" ? "\r\x1b[K" : "";
  process.stderr.write(`${overProgress}disposal-ls: ${inert(message)}\n`);
}

export function warnAbout({ path, line, message }: { path: string; line?: number | undefined; message: string }): void {
  warn(`${displayPath(path)}${line === undefined ? "" : `:${line}`}: ${message}`);
}
