// No text, however broken, crashes a rule, a fix or the lifetime view.
import fc from "fast-check";
import { expect, test } from "vitest";
import { collectionMarks, lanesOfFile } from "../../server/src/lifetime/collection/view.ts";
import { checkFileNow } from "../../server/src/rules/driver.ts";
import { projectOf } from "../support/check.ts";
import { seeded } from "../support/fuzzing.ts";
import { edited, FIXTURES, rewrite } from "../support/mutations.ts";

function expectSoundAnswers(text: string) {
  const { program, compilation, file } = projectOf(text);
  const { findings, crashes } = checkFileNow(program, compilation, file);
  if (crashes.length > 0) throw crashes[0].error;
  const edits = findings.slice(-3).flatMap((finding) => finding.fixes().flatMap((fix) => fix.edits()));
  const places = [...findings.flatMap(({ span, related }) => [span, ...related.map(({ span }) => span)]), ...edits];
  expect(places.filter(({ start, end }) => !(0 <= start && start <= end && end <= text.length))).toEqual([]);
  lanesOfFile({ program, compilation, file });
  collectionMarks({ program, compilation, file });
}

const fixture = fc.noBias(fc.nat(FIXTURES.length - 1));
const share = fc.noBias(fc.nat(9999)).map((number) => number / 10_000);

test("a fixture that is being typed", () => {
  const property = fc.property(fixture, share, (index, typed) => {
    const { text } = FIXTURES[index];
    expectSoundAnswers(text.slice(0, typed * text.length));
  });
  fc.assert(property, seeded(120));
});

test("a fixture with rewritten lines", () => {
  const property = fc.property(fixture, fc.noBias(fc.array(rewrite, { maxLength: 30, size: "max" })), (index, steps) =>
    expectSoundAnswers(steps.reduce(edited, FIXTURES[index].text)),
  );
  fc.assert(property, seeded(40));
});

// Such code mostly still parses, so the ill-typed and the cyclic get past the syntax layer.
test("a fixture in which words have taken each other's places", () => {
  const swaps = fc.array(fc.tuple(share, share), { maxLength: 60, size: "max" });
  const property = fc.property(fixture, fc.noBias(swaps), (index, pairs) => {
    const pieces = FIXTURES[index].text.split(/\b([A-Z_]\w*|this|null|base)\b/);
    const wordAt = (place: number) => 2 * Math.floor((place * (pieces.length - 1)) / 2) + 1;
    for (const [to, from] of pairs) pieces[wordAt(to)] = pieces[wordAt(from)];
    expectSoundAnswers(pieces.join(""));
  });
  fc.assert(property, seeded(60));
});
