import fc from "fast-check";
import { expect, it } from "vitest";
import type { SourceFile } from "../../server/src/syntax/source-file.ts";
import { WordSearch } from "../../server/src/syntax/word-search.ts";
import { seeded } from "../support/fuzzing.ts";

const word = fc.string({ unit: fc.constantFrom("a", "B", "_", "7", "é", "名"), minLength: 1, maxLength: 3 });
const separator = fc.constantFrom(" ", ".", "\n", "@", "[", "`", "—");
const wordsOfFile = fc.array(fc.tuple(word, separator), { maxLength: 40 });

it("finds exactly the files that have a whole word, however many words it has been asked for", () => {
  fc.assert(
    fc.property(fc.array(wordsOfFile), fc.array(word, { minLength: 60, maxLength: 60 }), (contents, asked) => {
      const files = contents.map((pairs) => ({ text: pairs.flat().slice(0, -1).join("") }) as SourceFile);
      const search = new WordSearch(files);
      for (const wanted of asked) {
        const expected = files.filter((_, index) => contents[index]?.some(([each]) => each === wanted));
        expect(search.filesWith(wanted)).toEqual(expected);
      }
    }),
    seeded(50),
  );
});
