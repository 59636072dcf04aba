import type { PlacedEvent } from "../../domain/log.js";

/** One try at setting up a call, at holding it, or at a handover. */
export interface Trial {
  of: "setup" | "call" | "handover";
  /** `cut_off` by the log's end; `unmatched` where the log holds only its start or only its outcome. */
  outcome: "success" | "failure" | "cut_off" | "unmatched";
  /** The first and last events that the log holds of it. A call starts with its attempt. */
  start: PlacedEvent;
  end: PlacedEvent;
}

const isOfCall = ({ kind }: PlacedEvent): boolean => kind.startsWith("call");
const isOfHandover = ({ kind }: PlacedEvent): boolean => kind.startsWith("handover");

/** Pairs each handset's events into trials. */
export function trialsOf(events: readonly PlacedEvent[]): Trial[] {
  const byDevice = new Map<string | null, PlacedEvent[]>();
  for (const event of events.toSorted((a, b) => a.time - b.time)) {
    const device = event.device ?? null;
    if (!byDevice.has(device)) byDevice.set(device, []);
    byDevice.get(device)!.push(event);
  }
  return [...byDevice.values()].flatMap((own) => [
    ...callTrials(withoutRepeats(own.filter(isOfCall))),
    ...handoverTrials(withoutRepeats(own.filter(isOfHandover))),
  ]);
}

/** Loggers write some records twice. */
function withoutRepeats(events: PlacedEvent[]): PlacedEvent[] {
  return events.filter(({ kind, time }, index) => kind !== events[index - 1]?.kind || time !== events[index - 1].time);
}

function callTrials(events: PlacedEvent[]): Trial[] {
  const trials: Trial[] = [];
  // Some exports leave out the moment of connecting. There, a call that ends or drops must have been connected.
  const logsConnections = events.some(({ kind }) => kind === "call_connected");
  let open: { of: "setup" | "call"; start: PlacedEvent } | undefined;
  const close = (outcome: Trial["outcome"], end?: PlacedEvent): void => {
    if (open) trials.push({ ...open, outcome, end: end ?? open.start });
    open = undefined;
  };
  const alone = (of: Trial["of"], event: PlacedEvent): void => {
    trials.push({ of, outcome: "unmatched", start: event, end: event });
  };

  for (const event of events) {
    const { kind } = event;
    if (kind === "call_attempt") {
      // An earlier attempt never connected, and an earlier call ended with no drop logged.
      close(open?.of === "call" ? "success" : logsConnections ? "failure" : "unmatched");
      open = { of: "setup", start: event };
    } else if (kind === "call_connected") {
      if (open?.of !== "setup") alone("setup", event);
      const start = open?.of === "setup" ? open.start : event;
      close("success", start === event ? undefined : event);
      open = { of: "call", start };
    } else if (!open) {
      // A release is often logged after a drop or a failure too, and tells nothing more.
      if (kind === "call_failure") alone("setup", event);
      else if (kind === "call_drop" || event === events[0]) alone("call", event);
    } else if (open.of === "call") {
      close(kind === "call_end" ? "success" : "failure", event);
    } else if (logsConnections || kind === "call_failure") {
      close("failure", event);
    } else {
      trials.push({ of: "call", outcome: kind === "call_end" ? "success" : "failure", start: open.start, end: event });
      close("success");
    }
  }
  close("cut_off");
  return trials;
}

/** Many loggers record only outcomes, so an outcome counts whether or not its attempt is logged. */
function handoverTrials(events: PlacedEvent[]): Trial[] {
  return events.flatMap((event, index): Trial[] => {
    const [last, next] = [events[index - 1], events[index + 1]];
    if (event.kind !== "handover_attempt") {
      const start = last?.kind === "handover_attempt" ? last : event;
      return [{ of: "handover", outcome: event.kind === "handover" ? "success" : "failure", start, end: event }];
    }
    if (next && next.kind !== "handover_attempt") return [];
    return [{ of: "handover", outcome: next ? "unmatched" : "cut_off", start: event, end: event }];
  });
}

/** Gives the event whose position counts as the trial's. A call counts where it ended, which is where any drop was. */
export function locatingEventOf({ of, start, end }: Trial): PlacedEvent {
  return of === "call" ? end : start;
}

/** Whether a trial is a call that dropped or was never set up, be its start in the log or not. */
export function isLostCall({ of, outcome, end }: Trial): boolean {
  return of !== "handover" && (outcome === "failure" || end.kind === "call_drop" || end.kind === "call_failure");
}
