import type { Rule } from "../rule.ts";
import { eventNotUnsubscribed } from "./event-not-unsubscribed.ts";
import { forcedCollection } from "./forced-collection.ts";
import { selfRootingTimer } from "./self-rooting-timer.ts";
import { uselessNullAssignment } from "./useless-null-assignment.ts";

export const rootingRules: readonly Rule[] = [
  eventNotUnsubscribed,
  selfRootingTimer,
  uselessNullAssignment,
  forcedCollection,
];
