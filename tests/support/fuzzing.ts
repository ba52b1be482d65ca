/** Options for a property: the same few runs each time, unless `npm run fuzz` asks for more from another seed. */
export function seeded(runs: number, seed = 1) {
  return { seed: Number(process.env.FUZZ_SEED ?? seed), numRuns: runs * Number(process.env.FUZZ_SCALE ?? 1) };
}
