// Decides which code actions there are at a place, and in which order. Their edits are computed only on demand.
import { dirname, isAbsolute } from "node:path";
import { CodeActionKind, type Command, type WorkspaceEdit } from "vscode-languageserver/node";
import { EXPLAIN_COMMAND, SAVE_COMMAND } from "../../../shared/protocol.ts";
import type { Fix } from "../fixes/fix.ts";
import { keepAliveActions } from "../rules/collection/keep-alive-action.ts";
import type { Finding } from "../rules/finding.ts";
import type { Rule, Severity } from "../rules/rule.ts";
import { suppressionFix } from "../rules/suppression/edit.ts";
import { LineMap } from "../syntax/line-map.ts";
import type { Span } from "../syntax/span.ts";
import type { Edit } from "../workspace/edit-set.ts";
import { fixAllInFile } from "../workspace/fix-all.ts";
import { SEVERITY_WORDS } from "../workspace/settings/keys.ts";
import { severityEdit } from "../workspace/settings/severity-edit.ts";
import type { FileContext } from "../workspace/workspace.ts";
import type { Session } from "./session.ts";
import { workspaceEditOf } from "./workspace-edit.ts";

export const FIX_ALL_KIND = `${CodeActionKind.SourceFixAll}.disposal`;
const OFFERED_SEVERITIES = ["error", "warning", "info", "off"] as const;

export interface Offer {
  readonly title: string;
  readonly kind: CodeActionKind;
  readonly finding?: Finding;
  readonly isPreferred?: boolean;
  readonly edit?: () => WorkspaceEdit;
  /** Its edit is found by editing the workspace, after which the findings that it came with have no fixes to give. */
  readonly isRehearsed?: boolean;
  readonly command?: Command;
}

/** A file with all of its findings. */
export interface Subject {
  readonly session: Session;
  readonly context: FileContext;
  readonly findings: readonly Finding[];
}

/** Repairs come first, then the ways to live with a finding. */
export function quickFixesAt(subject: Subject, span: Span): Offer[] {
  const { session, context, findings } = subject;
  const here = findings.filter((finding) => finding.span.start <= span.end && span.start <= finding.span.end);
  const oneOfEachRule = here.filter(({ rule }, index) => here.findIndex((other) => other.rule === rule) === index);
  const repairs = here.flatMap((finding) =>
    fixesOf(session, finding).map((fix, index) => ({ ...offerOf(session, fix), finding, isPreferred: index === 0 })),
  );
  const keepAlives = keepAliveActions(context, span.start).filter(
    (fix) => !repairs.some(({ title }) => title === fix.title),
  );
  return [
    ...repairs,
    ...keepAlives.map((fix) => offerOf(session, fix)),
    ...oneOfEachRule.flatMap((finding) => fixAllOfRule(subject, finding) ?? []),
    ...here.map((finding) => ({ ...offerOf(session, suppressionFix(finding)), finding })),
    ...oneOfEachRule.flatMap((finding) => [
      ...OFFERED_SEVERITIES.flatMap((severity) => changeSeverity(session, finding, severity) ?? []),
      explain(finding),
    ]),
  ];
}

/** Editors run this on saving, unseen, so it applies safe fixes only. */
export function fixAllSafely(subject: Subject): Offer[] {
  const { session, findings } = subject;
  const isFixable = (finding: Finding): boolean => fixesOf(session, finding).some(({ safety }) => safety === "safe");
  if (!findings.some(isFixable)) return [];
  return [{ title: "Apply all safe disposal fixes", kind: FIX_ALL_KIND, ...bulkEdit(subject, false) }];
}

function fixAllOfRule(subject: Subject, finding: Finding): Offer | undefined {
  const { session, findings } = subject;
  const { rule } = finding;
  const [best] = fixesOf(session, finding);
  // Asking for all of a rule's fixes at an unsafe one is consent to the unsafe ones.
  const unsafe = best?.safety === "unsafe";
  const isAlike = (other: Finding): boolean =>
    other !== finding &&
    other.rule === rule &&
    fixesOf(session, other).some(({ safety }) => unsafe || safety === "safe");
  if (!best || !findings.some(isAlike)) return undefined;
  const title = `Fix all ${rule.code} in this file`;
  return { title, kind: CodeActionKind.QuickFix, finding, ...bulkEdit(subject, unsafe, rule) };
}

function bulkEdit(
  { session, context: { file } }: Subject,
  unsafe: boolean,
  only?: Rule,
): Pick<Offer, "edit" | "isRehearsed"> {
  const isWanted = (rule: Rule): boolean => only === undefined || rule === only;
  const edits = (): readonly Edit[] =>
    session.rehearse(`${only?.code} ${unsafe} ${file.path}`, (workspace) =>
      fixAllInFile(workspace, file.path, { unsafe, isWanted, baselines: session.baselines.current }),
    );
  return {
    isRehearsed: true,
    edit: () =>
      workspaceEditOf(
        session,
        edits().map((edit) => ({ ...edit, file })),
      ),
  };
}

function changeSeverity(session: Session, finding: Finding, severity: Severity | "off"): Offer | undefined {
  const { rule, file } = finding;
  if (severity === finding.severity || !isAbsolute(file.path)) return undefined;
  const change = severityEdit(file.path, session.rootOf(file.path) ?? dirname(file.path), rule, severity);
  if (change.isNew && !session.client.createsFiles) return undefined;
  const config = { path: change.path, text: change.oldText, lines: new LineMap(change.oldText) };
  const save = { title: "Save", command: SAVE_COMMAND, arguments: [session.documents.uriOf(change.path)] };
  return {
    title: `Set ${rule.code} to '${SEVERITY_WORDS[severity]}' in .editorconfig`,
    kind: CodeActionKind.QuickFix,
    finding,
    edit: () => workspaceEditOf(session, [{ ...change, file: config }], change.isNew ? change.path : undefined),
    ...(session.client.savesFiles && { command: save }),
  };
}

function explain(finding: Finding): Offer {
  const { code, name } = finding.rule;
  const title = `Explain ${code} ${name}`;
  return {
    title,
    kind: CodeActionKind.QuickFix,
    finding,
    command: { title, command: EXPLAIN_COMMAND, arguments: [code] },
  };
}

function offerOf(session: Session, fix: Fix): Offer {
  return { title: fix.title, kind: CodeActionKind.QuickFix, edit: () => workspaceEditOf(session, fix.edits()) };
}

/** A fix that crashes must not take the other actions with it. */
function fixesOf(session: Session, finding: Finding): readonly Fix[] {
  try {
    return finding.fixes();
  } catch (error) {
    session.status.logCrash(`${finding.file.path}: the fix for ${finding.rule.code}`, error);
    return [];
  }
}
