import { hasUnknownBase } from "../../semantics/types.ts";
import { encloses, type Span } from "../../syntax/span.ts";
import { defineTypeFix } from "../define.ts";
import type { Fix } from "../fix.ts";
import type { DisposePatternRequest } from "../requests.ts";
import type { BodySite, TypeSite } from "../site.ts";
import { methodBodyOf } from "../structure/statement-list.ts";
import { hasInactiveDisposal } from "./members.ts";
import { asyncPatternFixes, repairPatternFixes } from "./repair-pattern.ts";
import { shapeOf } from "./shape.ts";
import { planGuards } from "./work.ts";
import { writePatternFixes } from "./write-pattern.ts";

export function disposePatternFixes(site: TypeSite, request: DisposePatternRequest): Fix[] {
  const { type } = site;
  if (type.typeKind !== "class" || type.isStatic || type.hasUnseenPart || hasUnknownBase(type)) return [];
  if (hasInactiveDisposal(type)) return [];
  const shape = shapeOf(type);
  const { nativeFields = [], managedUses = [] } = request;
  const isAboutFinalizer = nativeFields.length > 0 || managedUses.length > 0;
  const core = methodBodyOf(site, shape.core.own);
  let fixes: Fix[] = [];
  if (core) fixes = repairPatternFixes(site, shape, core, request);
  else if (!shape.core.own && (shape.dispose.own || isAboutFinalizer))
    fixes = writePatternFixes(site, shape, nativeFields);
  return fixes.length > 0 || isAboutFinalizer ? fixes : asyncPatternFixes(site, shape);
}

export function moveUnderDisposingFixes(site: BodySite, use: Span): Fix[] {
  const { file, method } = site.graph.body;
  const body = methodBodyOf(site, method);
  const host = { ...site, type: method.containingType };
  const [parameter, another] = method.parameters;
  const isFlag = parameter?.type.kind === "named" && parameter.type.symbol.keyword === "bool" && !another;
  const plan =
    body && isFlag ? planGuards(body, { disposing: parameter.name, parameter, isFinalizerCode: true }) : undefined;
  if (!parameter || !plan?.guarded.some((statement) => encloses(statement, use))) {
    return disposePatternFixes(host, { managedUses: [{ file, span: use }] });
  }
  return [defineTypeFix(host, `Move under 'if (${parameter.name})'`, false, plan.apply)];
}
