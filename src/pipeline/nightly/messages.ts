import type { Listener } from "../events.js";
import type { Inputs } from "../inputs/input.js";
import { isLogOrTrack } from "./inputs-by-day.js";

/** Wraps a listener so that it gets each message once, though several reports meet the same file or fault. */
export function withoutRepeatedMessages(say: Listener): Listener {
  const said = new Set<string>();
  return (event) => {
    if (event.event === "log") return say(event);
    if (!said.has(event.message)) say(event);
    said.add(event.message);
  };
}

/**
 * A listener for each step of the night, so that each message has one source. A warning about one log or track comes
 * from its day's report, and so only on the night that it arrives. Other messages come from the grouping by day or the report
 * over all days. Only the grouping by day shows progress.
 */
export function listenersFor({ found }: Inputs, say: Listener): Record<"grouping" | "day" | "all", Listener> {
  const names = new Set(found.filter(({ role }) => isLogOrTrack(role)).map(({ name }) => name));
  const isAboutOneFile = (message: string): boolean =>
    [...message.matchAll(/: /g)].some(({ index }) => names.has(message.slice(0, index)));
  const grouping: Listener = (event) => {
    if (event.event !== "warning" || !isAboutOneFile(event.message)) say(event);
  };
  return {
    grouping,
    day: (event) => void (event.event === "warning" && isAboutOneFile(event.message) && say(event)),
    all: (event) => void (event.event !== "log" && grouping(event)),
  };
}
