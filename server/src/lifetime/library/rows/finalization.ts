import type { TypeRow } from "../row.ts";

export type FinalizationRole = "blocks";

export type FinalizationTrait = "livesAsLongAsProcess";

export const finalizationRows: readonly TypeRow[] = [
  { type: "System.Threading.Thread", members: { Sleep: { roles: ["blocks"] } } },
  { type: "System.AppDomain", traits: ["livesAsLongAsProcess"] },
];
