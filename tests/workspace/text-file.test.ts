import { chmodSync, linkSync, lstatSync, readdirSync, readFileSync, statSync, symlinkSync } from "node:fs";
import fc from "fast-check";
import { expect, test } from "vitest";
import { decode } from "../../server/src/workspace/encoding.ts";
import { MAX_TEXT_BYTES, readTextFile, writeTextFile } from "../../server/src/workspace/text-file.ts";
import { seeded } from "../support/fuzzing.ts";
import { folderWith } from "./support.ts";

const TEXT = 'class Café { string s = "€"; }\r\n// x\r';
const utf16 = (text: string) => Buffer.from(`\ufeff${text}`, "utf16le");
const ENCODINGS = {
  "UTF-8": (text: string) => Buffer.from(text),
  "UTF-8 with a mark": (text: string) => Buffer.from(`\ufeff${text}`),
  "UTF-16 LE": utf16,
  "UTF-16 BE": (text: string) => utf16(text).swap16(),
  "Windows-1252": (text: string) => Buffer.from(text.replace("€", "\x80"), "latin1"),
};

function read(path: string) {
  const file = readTextFile(path);
  if ("refused" in file) throw new Error(file.refused);
  return file;
}

test.each(Object.entries(ENCODINGS))("%s is read as the same text and written back in kind", (_, encode) => {
  const { at, root } = folderWith({ "A.cs": encode(TEXT) });
  expect(read(at("A.cs")).text).toBe(TEXT);
  expect(writeTextFile(read(at("A.cs")), `using System;${TEXT}`)).toBeUndefined();
  expect(readFileSync(at("A.cs"))).toEqual(encode(`using System;${TEXT}`));
  expect(readdirSync(root)).toEqual(["A.cs"]);
});

test("a Shift JIS character that ends in the byte of a backslash does not escape the quote after it", () => {
  const bytes = Buffer.from([0x22, 0x82, 0xa0, 0x95, 0x5c, 0x22]);
  expect(decode(bytes)?.text).toBe('"あ表"');
  expect(decode(bytes)?.encode('"あ表";')).toEqual(Buffer.concat([bytes, Buffer.from(";")]));
});

test("whatever is decoded encodes to the same bytes", () => {
  const mark = fc.constantFrom([], [0xef, 0xbb, 0xbf], [0xff, 0xfe], [0xfe, 0xff]);
  const property = fc.property(mark, fc.array(fc.integer({ min: 1, max: 255 })), (start, rest) => {
    const bytes = Buffer.from([...start, ...rest]);
    const decoded = decode(bytes);
    fc.pre(decoded !== undefined);
    expect(decoded.encode(decoded.text)).toEqual(bytes);
  });
  fc.assert(property, seeded(2000));
});

test("binary, huge and absent files are refused with the cause", () => {
  const { at } = folderWith({
    "Binary.cs": Buffer.from([0x4d, 0x5a, 0, 0]),
    "Huge.cs": Buffer.alloc(MAX_TEXT_BYTES, 32),
  });
  expect(readTextFile(at("Binary.cs"))).toEqual({ refused: "it is not a text file" });
  expect(readTextFile(at("Huge.cs"))).toEqual({ refused: "it is 16 MB or larger" });
  expect(readTextFile(at("Absent.cs"))).toEqual({ refused: "it does not exist" });
});

test("a write is refused when the file has changed, or cannot hold the text", () => {
  const { at, write } = folderWith({ "A.cs": "old", "B.cs": Buffer.from([0xe9]) });
  const original = read(at("A.cs"));
  write({ "A.cs": "theirs" });
  expect(writeTextFile(original, "ours")).toEqual({ refused: "it has changed since it was read" });
  expect(read(at("A.cs")).text).toBe("theirs");
  expect(writeTextFile(read(at("B.cs")), "Ж")?.refused).toMatch(/encoding/);
});

test.skipIf(process.platform === "win32")("a write keeps permissions and both kinds of link", () => {
  const { at } = folderWith({ "A.cs": "old", "B.cs": "old" });
  chmodSync(at("A.cs"), 0o766);
  symlinkSync("A.cs", at("Soft.cs"));
  linkSync(at("B.cs"), at("Hard.cs"));
  for (const name of ["Soft.cs", "Hard.cs"]) writeTextFile(read(at(name)), "new");
  expect(lstatSync(at("Soft.cs")).isSymbolicLink()).toBe(true);
  expect(statSync(at("A.cs")).mode & 0o777).toBe(0o766);
  expect([read(at("A.cs")).text, read(at("B.cs")).text]).toEqual(["new", "new"]);
});
