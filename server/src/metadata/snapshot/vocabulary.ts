/** The words of the snapshot format that its printer and its parser share. docs/frameworks.md describes the format. */

/** The commonest types go by their C# keywords, which makes a snapshot smaller and easier to read. */
export const TYPE_OF_KEYWORD: ReadonlyMap<string, string> = new Map([
  ["bool", "System.Boolean"],
  ["byte", "System.Byte"],
  ["char", "System.Char"],
  ["decimal", "System.Decimal"],
  ["double", "System.Double"],
  ["float", "System.Single"],
  ["int", "System.Int32"],
  ["long", "System.Int64"],
  ["nint", "System.IntPtr"],
  ["nuint", "System.UIntPtr"],
  ["object", "System.Object"],
  ["sbyte", "System.SByte"],
  ["short", "System.Int16"],
  ["string", "System.String"],
  ["uint", "System.UInt32"],
  ["ulong", "System.UInt64"],
  ["ushort", "System.UInt16"],
  ["void", "System.Void"],
]);

export const INDEX_FILE = "index.txt";
/** A member's line begins with this, and a type's line does not. */
export const MEMBER_INDENT = "\t";
/** The index needs a word for the namespace that has no name. */
export const GLOBAL_NAMESPACE = "::";
