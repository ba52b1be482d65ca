import { describe } from "vitest";
import { testFixtures } from "../support/fixtures.ts";

describe("everyday uses of the libraries, as the table's rows explain them", () => {
  testFixtures("library/idioms", /^DL2(?!03|13|14)/);
});
