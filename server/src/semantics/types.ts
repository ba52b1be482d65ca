// The questions about types and members that the layers above ask.
export { sameSymbol, sameType, substituteIn, UNKNOWN } from "./types/construction.ts";
export { displayType, memberId } from "./types/display.ts";
export { asInstanceOf, baseTypesOf, hasUnknownBase, inheritsFrom } from "./types/hierarchy.ts";
export { isIntegral } from "./types/keywords.ts";
export { dispatch, findMembers } from "./types/overrides.ts";
export {
  EXPRESSION_TREE,
  hasAttribute,
  isNamed,
  isNullable,
  isReferenceType,
  isValueType,
  symbolOf,
  withoutNullable,
} from "./types/shapes.ts";
