// Seals a class that nothing derives from.

import { methodsSpellingAnywhere } from "../../lifetime/ownership/members/member-uses.ts";
import type { BoundPattern } from "../../semantics/bound.ts";
import type { Type } from "../../semantics/symbols.ts";
import { inheritsFrom, symbolOf } from "../../semantics/types.ts";
import type { BoundNode } from "../../semantics/walk.ts";
import { walk } from "../../semantics/walk.ts";
import type { Declaration } from "../../syntax/ast.ts";
import { hasModifier } from "../../syntax/ast.ts";
import { defineTypeFix } from "../define.ts";
import type { Fix } from "../fix.ts";
import type { TypeSite } from "../site.ts";
import { partFor } from "./members.ts";
import { removeNeedlessSuppression } from "./small-fixes.ts";

export function sealTypeFixes(site: TypeSite): Fix[] {
  const { type, compilation } = site;
  const part = partFor(site);
  if (!part || type.typeKind !== "class" || type.isAbstract || type.isSealed || type.isStatic) return [];
  const members = part.syntax.members.filter((member) => !hasModifier(member, "override"));
  const isForSubclasses = members
    .flatMap((member): Declaration[] => ("accessors" in member ? [member, ...member.accessors] : [member]))
    .some((member) => hasModifier(member, "virtual") || hasModifier(member, "protected"));
  const isConstraint = new RegExp(String.raw`\bwhere\s+\w+\s*:\s*(?:\w+\.)*${type.name}\b`);
  if (isForSubclasses || type.declarations.length > 1 || compilation.derivedTypesOf(type).length > 0) return [];
  if (compilation.files.some(({ text }) => text.includes(type.name) && isConstraint.test(text))) return [];
  if (isCastThroughInterface(site)) return [];

  const { modifiers, headerStart } = part.syntax;
  const access = modifiers.findLast(({ keyword }) => keyword !== "partial" && keyword !== "unsafe");
  const fix = defineTypeFix(site, `Seal '${type.name}'`, false, (editors) => {
    const editor = editors(part.file);
    editor.insert(access?.end ?? headerStart, access ? " sealed" : "sealed ");
    if (!type.finalizer) removeNeedlessSuppression(editors, site, true);
  });
  return [fix];
}

/** A cast between a class and an interface that it lacks compiles only because a subclass could have both. */
function isCastThroughInterface({ program, compilation, type }: TypeSite): boolean {
  const isForeign = (one: Type, other: Type): boolean => {
    const contract = symbolOf(one) === type ? symbolOf(other) : undefined;
    return contract?.typeKind === "interface" && !inheritsFrom(type.selfType, contract.fullName);
  };
  let isCast = false;
  for (const method of methodsSpellingAnywhere(program, compilation, type.name)) {
    const body = program.bodyOf(method);
    if (!body) continue;
    walk(body.block, (node) => {
      isCast ||= castsOf(node).some(([from, to]) => isForeign(from, to) || isForeign(to, from));
    });
  }
  return isCast;
}

function castsOf(node: BoundNode): [Type, Type][] {
  if (node.kind === "conversion") return [[node.operand.type, node.type]];
  if (node.kind === "foreach") return [[node.elementType, node.target.type]];
  if (node.kind !== "is" && node.kind !== "switch" && node.kind !== "switchExpression") return [];
  const cases =
    node.kind === "is" ? [node] : node.kind === "switch" ? node.sections.flatMap(({ cases }) => cases) : node.arms;
  return cases.flatMap(({ pattern }) => typesTestedBy(pattern)).map((tested) => [node.operand.type, tested]);
}

function typesTestedBy(pattern: BoundPattern): Type[] {
  if (pattern.kind === "not") return typesTestedBy(pattern.pattern);
  if (pattern.kind === "and" || pattern.kind === "or") return [pattern.left, pattern.right].flatMap(typesTestedBy);
  return pattern.kind === "shape" && pattern.testedType ? [pattern.testedType] : [];
}
