import { counted } from "../format.js";
import { type Content, markup } from "../markup.js";
import { aside, bullets, folded } from "../page/blocks.js";
import { type Changes, DAY_CHANGE_WORDS, type DayChange, findingText, verdictChangeText } from "./changes.js";
import { reportLink } from "./index-input.js";

const MAX_SHOWN = 5;
const MAX_REASONS_SHOWN = 3;

/** Lists the changes, with the most pressing first. */
export function whatChanged(changes: Changes | null): Content {
  if (!changes) return aside("Nothing yet.");
  const { days, new_findings: fresh, gone_findings: gone, changed_targets: targets, newly_refused: refused } = changes;
  const newDays = days.filter(({ change }) => change === "new");
  const otherDays = days.filter(({ change }) => change !== "new");
  return bullets([
    ...(changes.changed_verdict ? [markup`<b>${verdictChangeText(changes.changed_verdict)}</b>`] : []),
    ...targets.map(({ name, was, verdict }) => markup`Target <b>${name}</b> is ${verdict}${was && `; it was ${was}`}.`),
    ...group(`${counted(fresh.length, "finding")} not open before`, fresh.map(findingText)),
    ...group(`${counted(gone.length, "finding")} gone on later passes`, gone.map(findingText)),
    ...group(
      `${counted(refused.length, "file")} refused`,
      refused.map(({ name, reason }) => `${name}: ${reason}`),
    ),
    ...(newDays.length > 0 ? [newDaysText(newDays)] : []),
    ...(otherDays.length > MAX_SHOWN
      ? group(`${counted(otherDays.length, "earlier day")} changed`, otherDays.map(dayText))
      : otherDays.map(dayText)),
  ]);
}

function group(title: string, items: Content[]): Content[] {
  if (items.length === 0) return [];
  const rest = items.slice(MAX_SHOWN);
  const more = rest.length > 0 && folded(`${rest.length} more`, bullets(rest));
  return [markup`<b>${title}:</b>${bullets(items.slice(0, MAX_SHOWN))}${more}`];
}

function newDaysText(days: DayChange[]): Content {
  const links = days.map(({ day, report }) => reportLink(report, day));
  const listed =
    days.length > MAX_SHOWN ? [links[0], " to ", links.at(-1)] : links.map((link, index) => [index > 0 && ", ", link]);
  return markup`<b>${counted(days.length, "new day")}:</b> ${listed}.`;
}

function dayText({ day, change, report, reasons, earlier }: DayChange): Content {
  const kept = earlier && markup` ${reportLink(earlier, "The earlier report")} is kept.`;
  return markup`<b>${reportLink(report, day)}</b> ${DAY_CHANGE_WORDS[change]}. ${reasonsText(reasons)}${kept}`;
}

export function reasonsText(reasons: string[]): string {
  const more = reasons.length - MAX_REASONS_SHOWN;
  return [...reasons.slice(0, MAX_REASONS_SHOWN), ...(more > 0 ? [`And ${more} more.`] : [])].join(" ");
}
