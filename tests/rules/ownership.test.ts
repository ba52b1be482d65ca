import { describe } from "vitest";
import { testFixtures } from "../support/fixtures.ts";

describe("the ownership rules", () => {
  testFixtures("ownership", /^DL2/);
});
