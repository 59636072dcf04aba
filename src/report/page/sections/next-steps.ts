import { capitalised, counted, listed } from "../../format.js";
import type { ReportInput } from "../../input.js";
import { type Content, markup } from "../../markup.js";
import type { Section } from "../blocks.js";
import { whyNoRoute } from "../gaps.js";
import { hasLines, lengthText, operatorNames, SPOT_WORDS, spotLink } from "../service-words.js";
import { findingLink } from "./findings.js";

const MAX_TARGETS_NAMED = 3;

function mendInputs(input: ReportInput): Content {
  const reason = whyNoRoute(input);
  return reason && markup`Mend the inputs, since ${reason}: see <a href="#quality">Data quality</a>.`;
}

function targets({ description: { service } }: ReportInput): Content {
  const named = (verdict: string): string | undefined => {
    const names = service.targets.filter((target) => target.verdict === verdict).map(({ name }) => `“${name}”`);
    const more = names.length - MAX_TARGETS_NAMED;
    return names.length > 0
      ? listed([...names.slice(0, MAX_TARGETS_NAMED), ...(more > 0 ? [`${more} more`] : [])])
      : undefined;
  };
  const [missed, undecided] = [named("missed"), named("undecided")];
  const steps = [
    missed && `Act on what is missed: ${missed}.`,
    undecided && `Gather more data to settle ${undecided}.`,
  ];
  return steps.filter(Boolean).join(" ");
}

function firstFinding({ description: { findings } }: ReportInput): Content {
  const first = findings.find(({ status }) => status !== "gone");
  return first && markup`${findingLink(first, `Finding ${first.rank}`)}, ${first.place}. ${first.remedies[0]}`;
}

function worstCell({ description: { service } }: ReportInput): Content {
  const [worst] = service.cells;
  if (!worst) return false;
  const faults = [
    worst.drops && counted(worst.drops, "dropped call"),
    worst.failed_calls && counted(worst.failed_calls, "failed call"),
    worst.poor_km >= 0.05 && `${lengthText(1000 * worst.poor_km)} driven with a weak level or bad quality`,
  ].filter((fault) => typeof fault === "string");
  const name = [worst.operator, worst.tech, worst.site && `site ${worst.site}`].filter(Boolean).join(", ");
  return (
    faults.length > 0 && markup`Check <a href="#cells">cell ${worst.cell}</a> (${name}), the worst: ${listed(faults)}.`
  );
}

function longestSpot(input: ReportInput): Content {
  const [spot] = input.description.service.weak_spots;
  if (!spot) return false;
  const what = spotLink(spot, `${lengthText(spot.length_m)} of ${SPOT_WORDS[spot.kind]}`);
  const where = `at ${spot.lat.toFixed(4)}, ${spot.lon.toFixed(4)}`;
  const owner = spot.operator !== null && operatorNames(input).length > 1 ? ` (${spot.operator}, ${spot.tech})` : "";
  const cell = (spot.cell ? `cell ${spot.cell}` : "the serving cell") + owner;
  const remedy =
    spot.kind === "bad_quality"
      ? `look for what interferes with ${cell}`
      : `review the tilt, azimuth and power of ${cell}`;
  const step = spot.passes > 1 ? remedy : `drive it again, and if it holds, ${remedy}`;
  return markup`The longest weak spot is ${what} ${where}. ${capitalised(step)}.`;
}

function moreDriving(input: ReportInput): Content {
  const { headline, effects } = input.inference;
  if (!hasLines(input)) return markup`To test the effect of power lines, run again with <code>--lines</code>.`;
  const lead = effects.find(({ tech, metric }) => tech === headline.lead?.tech && metric === headline.lead.metric);
  const isOpen =
    headline.verdict === "insufficient_data" ||
    (headline.verdict === "no_detectable_effect" && lead?.more_places_needed);
  return (
    Boolean(isOpen) &&
    !whyNoRoute(input) &&
    markup`Cross the lines at new places, to firm up the answer. <code>driveline plan</code> lists them for the driver.`
  );
}

export function nextStepsSection(input: ReportInput): Section {
  const steps = [mendInputs, targets, firstFinding, worstCell, longestSpot, moreDriving].map((stepOf) => stepOf(input));
  const items = steps.map((step) => step && markup`<li>${step}</li>`).filter(Boolean);
  const body = items.length > 0 ? markup`<ol>${items}</ol>` : markup`<p>Nothing on these drives calls for action.</p>`;
  return { id: "next", title: "What to do next", body };
}
