export type * from "./ast/declarations.ts";
export type * from "./ast/expressions.ts";
export type * from "./ast/node.ts";
export type * from "./ast/patterns.ts";
export * from "./ast/queries.ts";
export type * from "./ast/statements.ts";
export type * from "./ast/types.ts";
