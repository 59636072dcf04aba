import { counted, fixed, listed } from "../../format.js";
import { type ReportInput } from "../../input.js";
import { type Content, type Markup, markup } from "../../markup.js";
import { DEFAULT_TITLE } from "../../settings.js";
import { bullets } from "../blocks.js";
import { hasLines } from "../service-words.js";

const MAX_REFUSALS_SHOWN = 2;

/** The default title speaks of power lines, so a report with none has another. */
export function titleOf(input: Pick<ReportInput, "settings" | "provenance">): string {
  return input.settings.title === DEFAULT_TITLE && !hasLines(input)
    ? "Mobile service along the route"
    : input.settings.title;
}

function campaign(input: ReportInput): string {
  const { totals } = input.description;
  const days = new Set([totals.first_time, totals.last_time].flatMap((time) => time?.slice(0, 10) ?? []));
  const facts = [
    days.size > 0 && `${[...days].join(" to ")} (UTC)`,
    listed(totals.by_tech.flatMap(({ tech }) => tech ?? [])),
    counted(totals.logs, "log"),
    counted(totals.samples, "sample"),
    `${fixed(totals.km, totals.km < 100 ? 1 : 0)}\u00a0km driven`,
    hasLines(input) && `${fixed(totals.zone_km, 1)}\u00a0km in the zone`,
  ];
  return facts.filter(Boolean).join(" · ");
}

function refusals({ provenance: { refused } }: ReportInput): Content {
  if (refused.length === 0) return null;
  const items = refused.slice(0, MAX_REFUSALS_SHOWN).map(({ name, reason }) => markup`<b>${name}</b>: ${reason}`);
  const more = refused.length - items.length;
  return markup`<div class="notice refused"><b>${counted(refused.length, "file was", "files were")} refused</b>
and left out of every figure.${bullets([...items, ...(more > 0 ? [markup`<a href="#quality">and ${fixed(more)} more</a>`] : [])])}</div>\n`;
}

/** Renders the title, and the notices that a reader must see before the answer. */
export function masthead(input: ReportInput): Markup {
  return markup`<header><h1>${titleOf(input)}</h1>
<p class="campaign">${campaign(input)}</p>
${input.settings.synthetic && markup`<p class="notice synthetic"><b>Synthetic data.</b> This report says nothing about a real network.</p>`}
${refusals(input)}</header>\n`;
}

/** Renders the warnings that weaken the answer. They stand right beneath it. */
export function cautions(input: ReportInput): Content {
  const { inference, provenance } = input;
  // One of the run's warnings is that it has no lines, which the page says in its own way.
  const ofRun = Math.max(0, provenance.warnings.length - (hasLines(input) ? 0 : 1));
  const others = ofRun + provenance.logs.filter((log) => log.warnings.length > 0).length;
  const pointer = markup`Reading the inputs gave warnings: see <a href="#quality">Data quality</a>.`;
  const items = [...inference.warnings, ...(others > 0 ? [pointer] : [])];
  return items.length > 0 && markup`<div class="cautions"><b>Bear in mind</b>${bullets(items)}</div>\n`;
}
