// Choosing among overloads.

import { NONE } from "../../syntax/collections.ts";
import { type FoundMember, hides } from "../names/member-lookup.ts";
import { precedenceOf } from "../names/scope.ts";
import type { TypeSymbol } from "../symbols.ts";
import { mentions, sameTypes, UNKNOWN } from "../types/construction.ts";
import { type Callable, type CallSite, type Match, tryMatch } from "./applicability.ts";
import { compareMatches } from "./betterness.ts";
import type { Argument } from "./operands.ts";

/** The best member; or none, if none applies; or those among which what is Unknown leaves the choice open. */
export function resolveOverloads<Member extends Callable>(
  candidates: readonly FoundMember<Member>[],
  site: CallSite,
): readonly Match<Member>[] {
  let matches: Match<Member>[] | undefined;
  for (const candidate of candidates) {
    const match = tryMatch(candidate, site);
    if (!match) continue;
    matches ??= [];
    matches.push(match);
  }
  if (!matches || matches.length === 1) return matches ?? NONE;
  const sound = withSoundLambdas(matches, site.arguments);
  const visible = site.hasReceiver ? sound : withoutHidden(sound);
  return withoutWorse(site.version >= 13 ? withHighestPriority(visible) : visible, site);
}

function isCertain(match: Match): boolean {
  return !match.conversions.includes("maybe");
}

function withoutHidden<One extends Match>(matches: readonly One[]): readonly One[] {
  const rest = matches.filter(
    (match) =>
      !matches.some(
        (other) =>
          hides(other.introducer, match.introducer) && (isCertain(other) || sameTypes(other.types, match.types)),
      ),
  );
  return rest.length > 0 ? rest : matches;
}

function failuresOf({ types }: Match, values: readonly Argument[]): number {
  let failures = 0;
  for (let index = 0; index < values.length; index++) {
    const { value } = values[index] as Argument;
    const type = types[index + types.length - values.length] ?? UNKNOWN;
    if (value.kind === "pendingFunction") failures += value.failuresAs(type);
  }
  return failures;
}

/**
 * The compiler drops an overload for which the body of a lambda has errors. To us a name of an absent package is an
 * error too, so we drop the matches that have more errors than another, unless Unknown parameters may be the reason.
 */
function withSoundLambdas<One extends Match>(matches: readonly One[], values: readonly Argument[]): readonly One[] {
  if (matches.length === 1 || !values.some(({ value }) => value.kind === "pendingFunction")) return matches;
  const failures = matches.map((match) => failuresOf(match, values));
  const fewest = Math.min(...failures);
  return matches.filter(
    (match, index) => failures[index] === fewest || (fewest > 0 && match.types.some((type) => mentions(type, UNKNOWN))),
  );
}

/** The matches of the nearest group of candidates that has any, unless a lambda makes more sense to a farther group. */
export function nearestMatches<One extends Match>(
  near: readonly One[],
  values: readonly Argument[],
  farther: () => readonly One[],
): readonly One[] {
  if (near.length === 0) return farther();
  if (near.some((match) => failuresOf(match, values) === 0)) return near;
  const far = farther();
  return withSoundLambdas([...near, ...far], values).some((match) => near.includes(match)) ? near : far;
}

function priorityOf({ member }: Match): number {
  const attribute = member.attributes.find((one) => one.name === "OverloadResolutionPriority");
  return Number(attribute?.arguments[0]?.value ?? 0);
}

function withHighestPriority<One extends Match>(matches: readonly One[]): readonly One[] {
  if (matches.length === 1 || matches.every((match) => priorityOf(match) === 0)) return matches;
  const outranks = (a: Match, b: Match): boolean =>
    a.introducer === b.introducer && priorityOf(a) > priorityOf(b) && (isCertain(a) || !isCertain(b));
  return matches.filter((match) => !matches.some((other) => outranks(other, match)));
}

function withoutWorse<One extends Match>(matches: readonly One[], site: CallSite): readonly One[] {
  const beats = (a: Match, b: Match): boolean => compareMatches(a, b, site) > 0;
  const leader = matches.reduce((best, match) => (beats(match, best) ? match : best));
  if (matches.every((match) => match === leader || beats(leader, match))) return [leader];
  const unbeaten = matches.filter((match) => !matches.some((other) => other !== match && beats(other, match)));
  const [first] = unbeaten;
  if (!first || unbeaten.length === 1) return matches;
  if (!unbeaten.every((match) => sameTypes(match.types, first.types))) return unbeaten;
  // A project for an old target may define an extension method that the bundled framework has too, and several
  // projects may compile the same file.
  const nearest = Math.min(...unbeaten.map((match) => precedenceOf(match.introducer)));
  const copies = unbeaten.filter((match) => precedenceOf(match.introducer) === nearest);
  return copies.filter(
    (match, index) => !copies.slice(0, index).some((other) => areCopies(other.introducer, match.introducer)),
  );
}

function areCopies(a: TypeSymbol, b: TypeSymbol): boolean {
  return a !== b && a.fullName === b.fullName;
}
