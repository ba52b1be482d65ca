// A rule's page in Markdown. The manual, the editor and `explain` all show this one text.
import { allRules, ruleFamilies } from "./catalogue.ts";
import type { Rule } from "./rule.ts";

/** The text of each file in a folder of rule pages, by its name. */
export function rulePageFiles(): Map<string, string> {
  const pages = allRules.map((rule): [string, string] => [rulePageName(rule), rulePage(rule)]);
  return new Map([["README.md", ruleIndex()], ...pages]);
}

export function rulePageName(rule: Rule): string {
  return `${rule.code}.md`;
}

export function rulePage(rule: Rule): string {
  const peers = rule.peers.length > 0 ? rule.peers.join(", ") : undefined;
  const blocks = [
    `# ${rule.code} ${rule.name}`,
    rule.summary,
    `Default severity: ${rule.severity}.${peers ? ` Related rules of other analyzers: ${peers}.` : ""}`,
    "## Why it matters",
    rule.why,
    "## Example",
    fenced("csharp", rule.bad),
    "Write instead:",
    fenced("csharp", rule.good),
    "## Quick fix",
    rule.fix ?? "There is none.",
    "## Configuration",
    rule.severity === "off"
      ? "To switch the rule on, in `.editorconfig`:"
      : "To switch the rule off, in `.editorconfig`:",
    fenced("ini", `[*.cs]\ndotnet_diagnostic.${rule.code}.severity = ${rule.severity === "off" ? "warning" : "none"}`),
    `To silence one finding, write \`// disposal-ignore ${rule.code}: reason\` on its line or on the line before.` +
      (peers ? "\nA pragma or a `[SuppressMessage]` for one of the related rules does the same." : ""),
  ];
  return `${blocks.map((block) => block.trim()).join("\n\n")}\n`;
}

/** The list of all rules, with links to their pages beside it. */
function ruleIndex(): string {
  const row = (rule: Rule): string => {
    const summary = rule.summary.replaceAll("|", "\\|").replace(/\s*\n\s*/g, " ");
    const cells = [`[${rule.code}](${rulePageName(rule)})`, rule.name, rule.severity, rule.fix ? "yes" : "", summary];
    return `| ${cells.join(" | ")} |`;
  };
  const tables = ruleFamilies.flatMap(({ title, rules }) => [
    `## ${title}`,
    ["| Code | Name | Default | Fix | Reports |", "| --- | --- | --- | --- | --- |", ...rules.map(row)].join("\n"),
  ]);
  const introduction = `A **warning** is a defect that a maintainer would fix, **info** is a design remark, a **hint** is a faint mark, and a rule
that is **off** has to be switched on. \`disposal-ls explain DL201\` prints a rule's page.

These pages are generated from the rules' sources by \`npm run docs\`.`;
  return `${["# Rules", introduction, ...tables].join("\n\n")}\n`;
}

function fenced(language: string, code: string): string {
  return `\`\`\`${language}\n${code.replace(/^\s*\n/, "").trimEnd()}\n\`\`\``;
}
