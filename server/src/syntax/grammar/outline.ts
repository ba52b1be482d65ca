/** The nodes of tree-sitter's tree that lowering follows, by the grammar's names. No two start at one token. */
// biome-ignore format: a word list
export const CONSTRUCTS = [
  "none",
  "extern_alias_directive", "using_directive", "global_attribute", "namespace_declaration",
  "file_scoped_namespace_declaration", "class_declaration", "struct_declaration", "interface_declaration",
  "record_declaration", "enum_declaration", "delegate_declaration", "extension_declaration",
  "field_declaration", "event_field_declaration", "event_declaration", "property_declaration", "indexer_declaration",
  "method_declaration", "constructor_declaration", "destructor_declaration", "operator_declaration",
  "conversion_operator_declaration", "variable_declarator", "constructor_initializer", "arrow_expression_clause",
  "block", "empty_statement", "expression_statement", "local_declaration_statement", "local_function_statement",
  "if_statement", "switch_statement", "switch_section", "while_statement", "do_statement", "for_statement",
  "foreach_statement", "break_statement", "continue_statement", "goto_statement", "labeled_statement",
  "return_statement", "throw_statement", "yield_statement", "try_statement", "using_statement", "lock_statement",
  "fixed_statement", "checked_statement", "unsafe_statement",
] as const;

export type Construct = (typeof CONSTRUCTS)[number];

/** What is kept of a tree once it is deleted: for each token, the declaration or statement that starts there. */
export interface Outline {
  /** Indexes into `CONSTRUCTS`. */
  readonly constructs: Uint8Array;
  /** The index after the construct's last token. */
  readonly ends: Int32Array;
}

export function constructAt(outline: Outline, index: number): Construct {
  return CONSTRUCTS[outline.constructs[index] ?? 0] ?? "none";
}
