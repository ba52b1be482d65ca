// Choosing among overloads.
import { type FoundMember, hides } from "../names/member-lookup.ts";
import { precedenceOf } from "../names/scope.ts";
import { NONE, sameTypes, UNKNOWN } from "../types/construction.ts";
import { type Callable, type CallSite, type Match, tryMatch } from "./applicability.ts";
import { compareMatches } from "./betterness.ts";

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
  if (!site.hasReceiver) matches = withoutHidden(matches);
  matches = withSoundLambdas(matches, site);
  if (site.version >= 13) matches = withHighestPriority(matches);
  return withoutWorse(matches, site);
}

function isCertain(match: Match): boolean {
  return !match.conversions.includes("maybe");
}

function withoutHidden<One extends Match>(matches: One[]): One[] {
  const rest = matches.filter(
    (match) =>
      !matches.some(
        (other) =>
          hides(other.introducer, match.introducer) && (isCertain(other) || sameTypes(other.types, match.types)),
      ),
  );
  return rest.length > 0 ? rest : matches;
}

/** The compiler drops an overload for which the body of a lambda has errors. */
function withSoundLambdas<One extends Match>(matches: One[], site: CallSite): One[] {
  if (matches.length === 1 || !site.arguments.some(({ value }) => value.kind === "pendingFunction")) return matches;
  const sound = matches.filter((match) =>
    site.arguments.every(
      ({ value }, index) => value.kind !== "pendingFunction" || value.failuresAs(match.types[index] ?? UNKNOWN) === 0,
    ),
  );
  return sound.length > 0 ? sound : matches;
}

function priorityOf({ member }: Match): number {
  const attribute = member.attributes.find((one) => one.name === "OverloadResolutionPriority");
  return Number(attribute?.arguments[0]?.value ?? 0);
}

function withHighestPriority<One extends Match>(matches: One[]): One[] {
  if (matches.length === 1 || matches.every((match) => priorityOf(match) === 0)) return matches;
  const outranks = (a: Match, b: Match): boolean =>
    a.introducer === b.introducer && priorityOf(a) > priorityOf(b) && (isCertain(a) || !isCertain(b));
  return matches.filter((match) => !matches.some((other) => outranks(other, match)));
}

function withoutWorse<One extends Match>(matches: One[], site: CallSite): readonly One[] {
  const beats = (a: Match, b: Match): boolean => compareMatches(a, b, site) > 0;
  const leader = matches.reduce((best, match) => (beats(match, best) ? match : best));
  if (matches.every((match) => match === leader || beats(leader, match))) return [leader];
  const unbeaten = matches.filter((match) => !matches.some((other) => other !== match && beats(other, match)));
  const [first] = unbeaten;
  if (!first || unbeaten.length === 1) return matches;
  // A project for an old target may define an extension method that the bundled framework has too.
  const nearest = Math.min(...unbeaten.map((match) => precedenceOf(match.introducer)));
  const areCopies = unbeaten.every((match) => sameTypes(match.types, first.types));
  return areCopies ? unbeaten.filter((match) => precedenceOf(match.introducer) === nearest) : unbeaten;
}
