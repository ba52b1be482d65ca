import { readFileSync } from "node:fs";
import fc from "fast-check";
import { describe, expect, test, vi } from "vitest";
import { Language, Parser, Tree } from "web-tree-sitter";
import { spellForGrammar } from "../../server/src/syntax/grammar/input.ts";
import { CONSTRUCTS } from "../../server/src/syntax/grammar/outline.ts";
import { encloses } from "../../server/src/syntax/span.ts";
import { bodiesOf, walk } from "../../server/src/syntax/walk.ts";
import { seeded } from "../support/fuzzing.ts";
import { parse, parser, wasmFiles } from "../support/parser.ts";
import { contents } from "./print.ts";

const NO_SYMBOLS = new Set<string>();
const FRAGMENTS = [
  "",
  "{",
  "}",
  "(",
  ")",
  ";",
  '"',
  '$"{',
  "/*",
  "\n#if X\n",
  " class ",
  " public ",
  "=>",
  "a",
  "<",
  ".",
];
const edits = fc.array(fc.record({ at: fc.nat(), removed: fc.nat(12), inserted: fc.constantFrom(...FRAGMENTS) }), {
  minLength: 1,
  maxLength: 5,
});

function applyEdit(text: string, { at, removed, inserted }) {
  const start = at % text.length;
  return text.slice(0, start) + inserted + text.slice(start + removed);
}

/** The kinds of the nodes that stick out of their parents. Constraints do so by design. */
function misplacedNodes(file) {
  const misplaced: string[] = [];
  const bodies = bodiesOf(file.unit).map((ref) => file.body(ref));
  for (const root of [file.unit, ...bodies.filter((body) => !("skipped" in body))]) {
    walk(root, (node, parent) => {
      const isInside = !parent || parent.kind === "type-parameter" || encloses(parent, node);
      if (!isInside || node.start > node.end) misplaced.push(node.kind);
    });
  }
  return misplaced;
}

describe.each(["Declarations.cs", "Bodies.cs", "Program.cs"])("%s", (name) => {
  const text = readFileSync(new URL(`../../test-fixtures/syntax/${name}`, import.meta.url), "utf8");

  test("is lowered whole", () => {
    expect(parse(text).hasSyntaxErrors).toBe(false);
    expect(misplacedNodes(parse(text))).toEqual([]);
  });

  test("gives a sound tree at every prefix", () => {
    const document = parser.openDocument(name);
    for (const word of text.matchAll(/\w+|\S/g)) {
      const prefix = text.slice(0, word.index + word[0].length);
      expect(misplacedNodes(document.update(prefix, NO_SYMBOLS)), prefix).toEqual([]);
    }
    document.dispose();
  });

  test("gives after any edits what a fresh parse gives", () => {
    const agrees = (steps) => {
      const document = parser.openDocument("Test.cs");
      let current = text;
      document.update(current, NO_SYMBOLS);
      for (const step of steps) {
        current = applyEdit(current, step);
        const file = document.update(current, NO_SYMBOLS);
        expect(contents(file)).toEqual(contents(parse(current)));
        expect(misplacedNodes(file)).toEqual([]);
      }
      document.dispose();
    };
    fc.assert(fc.property(edits, agrees), seeded(25));
  });

  test("has the outline that tree-sitter's public interface reports", async () => {
    const { tokens, outline } = parser.parse(text, NO_SYMBOLS);
    const input = spellForGrammar(tokens);
    const treeSitter = new Parser().setLanguage(await Language.load(wasmFiles.grammarWasm));
    const tree = treeSitter.parse(input.text);
    const expected = tree.rootNode
      .descendantsOfType([...CONSTRUCTS])
      .filter((node) => node.grammarType === node.type)
      .map((node) => [node.type, node.startIndex, input.offsets.filter((offset) => offset < node.endIndex).length]);
    const actual = [...outline.constructs].flatMap((code, index) =>
      code === 0 ? [] : [[CONSTRUCTS[code], input.offsets[index], outline.ends[index]]],
    );
    tree.delete();
    treeSitter.delete();
    // The outline has the declarators of fields, but need not have those of locals.
    expect(actual.filter(([kind]) => kind !== "variable_declarator")).toEqual(
      expected.filter(([kind]) => kind !== "variable_declarator"),
    );
  });
});

test("a declaration that has strayed into a body is read alike, whether or not its shape is known", () => {
  const stray = "protected internal unsafe R(string p) => o = F(p);";
  const text = `class C { static void M() { var a = A(); ${stray} a.D(); } static void N() { E(); } }`;
  const first = contents(parse(text));
  parse(`class R { ${stray} }`);
  expect(contents(parse(text))).toEqual(first);
});

test("every tree is deleted, whether its text was sound or broken", () => {
  const parsed = vi.spyOn(Parser.prototype, "parse");
  const copied = vi.spyOn(Tree.prototype, "copy");
  const deleted = vi.spyOn(Tree.prototype, "delete");
  const document = parser.openDocument("Test.cs");
  for (const body of ["", "Use();", "Use(); ", "if (a) {", "else;", "Use(); Use();"]) {
    const text = `class C { void M() { ${body} } }`;
    document.update(text, NO_SYMBOLS);
    parse(text);
  }
  document.dispose();
  const trees = [...parsed.mock.results, ...copied.mock.results].map(({ value }) => value).filter((tree) => tree);
  const survivors = trees.filter((tree) => !deleted.mock.contexts.includes(tree));
  vi.restoreAllMocks();
  expect(trees.length).toBeGreaterThan(12);
  expect(survivors).toEqual([]);
});
