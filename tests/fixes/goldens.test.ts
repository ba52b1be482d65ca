import { expect, it } from "vitest";
import { fixAll, goldenFixtures } from "./support.ts";

it.each(goldenFixtures)("$name becomes its .fixed.cs", async ({ path, text, options }) => {
  await expect(fixAll(text, options)).toMatchFileSnapshot(path.replace(/\.cs$/, ".fixed.cs"));
});
