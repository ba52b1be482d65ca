import fc from "fast-check";
import ignore from "ignore";
import { expect, test } from "vitest";
import { IgnorePatterns } from "../../server/src/workspace/ignore-patterns.ts";
import { seeded } from "../support/fuzzing.ts";

const spelledWith = (parts: string[], maxLength: number) =>
  fc.array(fc.constantFrom(...parts), { minLength: 1, maxLength }).map((chosen) => chosen.join(""));

const pattern = spelledWith(
  ["a", "b", "ab", ".", "-", "/", "*", "**", "?", "[ab]", "[!a]", "[", "]", "!", " ", "\\", "#"],
  5,
);
const name = spelledWith(["a", "b", "a.b", "-", " ", "#", "[", "!"], 3);

test("leaving out the patterns that cannot match changes no answer", () => {
  fc.assert(
    fc.property(
      fc.array(pattern, { maxLength: 6 }),
      fc.array(name, { minLength: 1, maxLength: 3 }),
      fc.constantFrom("", "/"),
      (patterns, names, suffix) => {
        const [text, path] = [patterns.join("\r\n"), names.join("/") + suffix];
        const { ignored, unignored } = ignore({ ignorecase: false, allowRelativePaths: true }).add(text).test(path);
        expect(new IgnorePatterns(text).ignores(path)).toBe(ignored || unignored ? ignored : undefined);
      },
    ),
    seeded(2000),
  );
});
