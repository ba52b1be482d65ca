import type * as declarations from "./declarations.ts";
import type * as expressions from "./expressions.ts";
import type * as patterns from "./patterns.ts";
import type * as statements from "./statements.ts";
import type * as types from "./types.ts";

/** Everything that has a `kind`. Identifiers, modifiers and body references have none, and are not nodes. */
export type Node =
  | types.TypeNode
  | types.FunctionPointerParameter
  | types.TupleTypeElement
  | expressions.Expression
  | expressions.Argument
  | expressions.Interpolation
  | expressions.AnonymousMember
  | expressions.Spread
  | expressions.SwitchArm
  | expressions.QueryClause
  | expressions.Ordering
  | patterns.Pattern
  | patterns.Subpattern
  | patterns.Designation
  | statements.Statement
  | statements.Body
  | statements.VariableDeclaration
  | statements.VariableDeclarator
  | statements.SwitchSection
  | statements.SwitchLabel
  | statements.CatchClause
  | declarations.CompilationUnit
  | declarations.UsingDirective
  | declarations.NamespaceDeclaration
  | declarations.Member
  | declarations.Attribute
  | declarations.AttributeArgument
  | declarations.BaseList
  | declarations.EnumMember
  | declarations.TypeParameter
  | declarations.Parameter
  | declarations.FieldDeclarator
  | declarations.Accessor;
