import type { Rule } from "../rule.ts";
import { collectedDuringUse } from "./collected-during-use.ts";
import { delegateCollected } from "./delegate-collected.ts";
import { ineffectiveKeepAlive } from "./ineffective-keep-alive.ts";
import { suppressFinalizeOnOther } from "./suppress-finalize-on-other.ts";
import { thisCollectedDuringCall } from "./this-collected-during-call.ts";
import { unrootedBackgroundObject } from "./unrooted-background-object.ts";

export const collectionRules: readonly Rule[] = [
  collectedDuringUse,
  thisCollectedDuringCall,
  delegateCollected,
  unrootedBackgroundObject,
  ineffectiveKeepAlive,
  suppressFinalizeOnOther,
];
