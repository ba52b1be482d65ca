// Findings follow from what the code means: not from its layout, its comments, its local names or its files' order.
import fc from "fast-check";
import { expect, test } from "vitest";
import { checkFileNow } from "../../server/src/rules/driver.ts";
import { walk } from "../../server/src/semantics/walk.ts";
import { KEYWORDS } from "../../server/src/syntax/scan/tokens.ts";
import { findingsIn, projectOf } from "../support/check.ts";
import { seeded } from "../support/fuzzing.ts";
import { FIXTURES, filesOf } from "../support/mutations.ts";
import { parser } from "../support/parser.ts";

const fixture = fc.noBias(fc.nat(FIXTURES.length - 1)).map((index) => FIXTURES[index].text);
const tokensOf = (text: string) => parser.parse(text, new Set()).tokens;

/** A finding's place is the number of its first token, which none of these changes moves. */
function findingsByToken(text: string) {
  const { starts } = tokensOf(text);
  return findingsIn(text).map(
    ({ rule, severity, span }) => `${starts.findIndex((start) => start >= span.start)} ${rule.code} ${severity}`,
  );
}

const GAPS = [" ", "\n", "\r\n\t", "  /* x.Dispose(); */ ", " // GC.KeepAlive(this);\n"];

test("layout and comments", () => {
  const property = fc.property(fixture, fc.infiniteStream(fc.constantFrom(...GAPS)), (text, gaps) => {
    const { starts, ends } = tokensOf(text);
    const pieces = [...starts].map((start, index) => {
      const gap = text.slice(ends[index - 1] ?? 0, start);
      const isOnlySpace = /^\s+$/.test(gap) && !/["}]/.test(text[ends[index - 1] - 1]);
      return (isOnlySpace ? gaps.next().value : gap) + text.slice(start, ends[index]);
    });
    expect(findingsByToken(pieces.join(""))).toEqual(findingsByToken(text));
  });
  fc.assert(property, seeded(20));
});

/** Those that can be replaced all through the file: no member, argument or implicit parameter is called the same. */
function localNamesIn(text: string) {
  const { program, compilation, file } = projectOf(text);
  const names = new Set<string>();
  for (const { block } of compilation.methodsIn(file).flatMap((member) => program.bind(member) ?? [])) {
    walk(block, (node) => {
      if (node.kind === "variable" && node.variable.kind === "local") names.add(node.variable.name);
    });
  }
  for (const reserved of ["value", "args", ...KEYWORDS]) names.delete(reserved);
  return [...names].filter((name) => /^\w+$/.test(name) && !new RegExp(`\\.${name}\\b|\\b${name}:`).test(text));
}

test("the names of locals", () => {
  const renamings = fixture.chain((text) => {
    const names = localNamesIn(text);
    return fc.tuple(fc.constant(text), fc.constant(names), fc.shuffledSubarray(names, { minLength: names.length }));
  });
  const property = fc.property(renamings, ([text, names, shuffled]) => {
    const { starts, ends } = tokensOf(text);
    const pieces = [...starts].map((start, index) => {
      const token = text.slice(start, ends[index]);
      return text.slice(ends[index - 1] ?? 0, start) + (shuffled[names.indexOf(token)] ?? token);
    });
    expect(findingsByToken(pieces.join(""))).toEqual(findingsByToken(text));
  });
  fc.assert(property, seeded(20));
});

test("the order of files, and the order in which they are checked", () => {
  const sources = fixture.map((text) => Object.values(filesOf(text, 2)));
  const orders = sources.chain((texts) => {
    const shuffled = fc.shuffledSubarray([...texts.keys()], { minLength: texts.length });
    return fc.tuple(fc.constant(texts), shuffled, shuffled);
  });
  const property = fc.property(orders, ([texts, listed, checked]) => {
    const findingsWith = (listOrder: number[], checkOrder: number[]) => {
      const { program, compilation, files } = projectOf(listOrder.map((index) => texts[index]));
      const results = checkOrder.map((index) => {
        const { findings } = checkFileNow(program, compilation, files[listOrder.indexOf(index)]);
        return [index, findings.map(({ rule, severity, span, message }) => [rule.code, severity, span.start, message])];
      });
      return Object.fromEntries(results);
    };
    expect(findingsWith(listed, checked)).toEqual(findingsWith([...texts.keys()], [...texts.keys()]));
  });
  fc.assert(property, seeded(20));
});
