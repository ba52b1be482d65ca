import { allRules, findRule, ruleFamilies } from "../rules/catalogue.ts";
import { rulePage } from "../rules/page.ts";
import type { Rule } from "../rules/rule.ts";
import { suggestRule } from "../workspace/settings/keys.ts";
import { CommandError } from "./exit.ts";
import { type Paint, painterFor, printLines } from "./terminal.ts";

export function explain(codeOrName: string | undefined): void {
  const paint = painterFor(process.stdout);
  if (codeOrName === undefined) {
    printLines(ruleList(paint));
    return;
  }
  const page = rulePage(ruleNamed(codeOrName)).trimEnd();
  printLines([page.replace(/^#+ .*/gm, (heading) => paint("bold", heading))]);
}

export function ruleNamed(codeOrName: string): Rule {
  const rule = findRule(codeOrName);
  if (rule) return rule;
  const successors = allRules.filter(({ peers }) => peers.includes(codeOrName.toUpperCase()));
  if (successors.length > 0) {
    const codes = successors.map(({ code }) => code).join(", ");
    throw new CommandError(`'${codeOrName}' is a rule of another analyzer. Ours for the same ground: ${codes}.`);
  }
  const meant = suggestRule(codeOrName);
  const advice = meant ? `Did you mean '${meant}'?` : "'disposal-ls explain' lists the rules.";
  throw new CommandError(`unknown rule '${codeOrName}'. ${advice}`);
}

function ruleList(paint: Paint): string[] {
  const nameWidth = Math.max(...allRules.map(({ name }) => name.length));
  return [
    ...ruleFamilies.flatMap(({ title, rules }) => [
      paint("bold", title),
      ...rules.map(({ code, name, severity }) => `  ${code}  ${name.padEnd(nameWidth)}  ${severity}`),
      "",
    ]),
    "'disposal-ls explain RULE' prints the page of one rule.",
  ];
}
