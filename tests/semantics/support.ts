import { bindMember } from "../../server/src/semantics/bodies.ts";
import { Compilation } from "../../server/src/semantics/compilation.ts";
import { displayType, memberId } from "../../server/src/semantics/types.ts";
import { walk } from "../../server/src/semantics/walk.ts";
import { modernFramework } from "../support/frameworks.ts";
import { parse } from "../support/parser.ts";

const USINGS = ["System", "System.Collections.Generic", "System.IO", "System.Linq", "System.Threading.Tasks"];

/** A project of one or more texts, with the usual global usings. */
export function project(texts, { framework = modernFramework(), ...options } = {}) {
  return new Compilation({
    name: "Test",
    files: [texts].flat().map((text, index) => parse(text, { path: `File${index}.cs` })),
    assemblies: framework.map((assembly) => ({ assembly, origin: "framework" })),
    globalUsings: USINGS.map((name) => ({ name })),
    languageVersion: 14,
    ...options,
  });
}

export function methodsOf(compilation) {
  return compilation.files.flatMap((file) => compilation.methodsIn(file));
}

/** The bound body of the method of that name, by default `M`. */
export function bodyOf(compilation, name = "M") {
  return bindMember(methodsOf(compilation).find((method) => method.name === name));
}

export function nodesOf(body, ...kinds) {
  const nodes = [];
  walk(body.block, (node) => {
    if (kinds.includes(node.kind)) nodes.push(node);
  });
  return nodes;
}

/** The targets of the calls in a body, outer ones first. What did not resolve is a "?" and its name. */
export function targetsOf(body) {
  return nodesOf(body, "call", "unresolved").map((node) => (node.method ? memberId(node.method) : `?${node.name}`));
}

export function localTypesOf(body) {
  const locals = nodesOf(body, "declaration").flatMap((node) => node.declarators.map(({ local }) => local));
  return Object.fromEntries(locals.map((local) => [local.name, displayType(local.type)]));
}
