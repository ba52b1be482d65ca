// SARIF 2.1.0, for code scanning services.
import { join, sep } from "node:path";
import { pathToFileURL } from "node:url";
import { allRules } from "../../rules/catalogue.ts";
import { rulePage } from "../../rules/page.ts";
import type { Rule, Severity } from "../../rules/rule.ts";
import { BASELINE_VERSION } from "../../workspace/baseline-file.ts";
import type { CheckReport, Place, ReportedFinding } from "../report.ts";

const SOURCE_ROOT = "%SRCROOT%";

const LEVELS: Readonly<Record<Severity | "off", string>> = {
  off: "none",
  hint: "note",
  info: "note",
  warning: "warning",
  error: "error",
};

export function sarifLog({ findings, version }: CheckReport, caveats: readonly string[]): object {
  const toolExecutionNotifications = caveats.map((caveat) => ({ level: "note", message: messageOf(caveat) }));
  return {
    $schema: "https://json.schemastore.org/sarif-2.1.0.json",
    version: "2.1.0",
    runs: [
      {
        tool: { driver: { name: "disposal-ls", version, semanticVersion: version, rules: allRules.map(descriptorOf) } },
        invocations: [{ executionSuccessful: true, toolExecutionNotifications }],
        originalUriBaseIds: { [SOURCE_ROOT]: { uri: pathToFileURL(join(process.cwd(), sep)).href } },
        columnKind: "utf16CodeUnits",
        results: findings.map(resultOf),
      },
    ],
  };
}

function descriptorOf(rule: Rule): object {
  return {
    id: rule.code,
    name: rule.name,
    shortDescription: { text: rule.summary },
    fullDescription: { text: rule.why },
    help: { text: `${rule.summary}\n\n${rule.why}`, markdown: rulePage(rule) },
    defaultConfiguration: { enabled: rule.severity !== "off", level: LEVELS[rule.severity] },
    properties: { tags: ["reliability"] },
  };
}

function resultOf(finding: ReportedFinding): object {
  return {
    ruleId: finding.rule.code,
    ruleIndex: allRules.indexOf(finding.rule),
    level: LEVELS[finding.severity],
    message: messageOf(finding.message),
    locations: [locationOf(finding)],
    relatedLocations: finding.related.map((place, index) => ({
      id: index + 1,
      ...locationOf(place),
      message: messageOf(place.message),
    })),
    partialFingerprints: { [`disposal/v${BASELINE_VERSION}`]: finding.fingerprint },
  };
}

function locationOf({ path, line, column, endLine, endColumn }: Place): object {
  return {
    physicalLocation: {
      artifactLocation: { uri: path.split("/").map(encodeURIComponent).join("/"), uriBaseId: SOURCE_ROOT },
      region: { startLine: line, startColumn: column, endLine, endColumn },
    },
  };
}

/** Even in plain text, SARIF reads `{0}` as a placeholder and `[text](target)` as a link. */
function messageOf(text: string): object {
  const withoutLinks = text.includes("](") ? text.replace(/[\\[\]]/g, "\\$&") : text;
  return { text: withoutLinks.replace(/[{}]/g, "$&$&") };
}
