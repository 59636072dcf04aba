import type { InputRole } from "../domain/provenance.js";

/** A progress message from a run. Events are not part of the report. */
export type RunEvent =
  /** Something was passed over, and nothing is wrong. */
  | { event: "note"; message: string }
  | { event: "warning"; message: string }
  | { event: "refused"; role: InputRole; name: string; message: string }
  /** A log is finished. `ran` lists the stages that were not reused, and `used` says whether the report includes it. */
  | { event: "log"; name: string; done: number; total: number; ran: LogStage[]; used: boolean };

export const LOG_STAGES = ["read", "place", "summarise"] as const;
export type LogStage = (typeof LOG_STAGES)[number];

/** A condition that `--fail-on` can turn into a failing exit status. */
export type Alarm = "new-finding" | "missed-target";

export type Listener = (event: RunEvent) => void;
