import { defineConfig } from "vitest/config";

// Files share a process, so the parser and the framework snapshot load once per worker.
const shared = { isolate: false, testTimeout: 120_000 * Number(process.env.FUZZ_SCALE ?? 1), hookTimeout: 60_000 };
// These suites wait for the real compiler, the runtime or an editor.
const slow = { testTimeout: 300_000, hookTimeout: 300_000 };

export default defineConfig({
  test: {
    projects: [
      {
        test: {
          ...shared,
          name: "node",
          include: ["tests/**/*.test.ts"],
          exclude: ["tests/dotnet/**", "tests/editors/**"],
        },
      },
      { test: { ...shared, ...slow, name: "dotnet", include: ["tests/dotnet/**/*.test.ts"] } },
      { test: { ...slow, name: "editors", include: ["tests/editors/**/*.test.ts"], fileParallelism: false } },
    ],
  },
});
