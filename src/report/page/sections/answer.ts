import { isInHeadline } from "../../../analysis/inference/effects.js";
import type { Effect, Tested } from "../../../analysis/inference/result.js";
import { metricNamed } from "../../../domain/metrics.js";
import { roundSignificant } from "../../../domain/round.js";
import { capitalised, counted, difference, listed, subjectName, withUnit } from "../../format.js";
import type { ReportInput } from "../../input.js";
import { type Content, type Markup, markup } from "../../markup.js";
import { CLASS_WORDS } from "../class-words.js";
import { whyNoDiagnosis, whyNoEstimate } from "../gaps.js";
import { about, change, changeInterval, leadEffect } from "../subjects.js";
import { findingLink } from "./findings.js";

/** Formats the size of a difference, with its unit and without its sign. */
function amount({ metric: name }: Tested, value: number): string {
  const metric = metricNamed(name);
  return withUnit(difference(Math.abs(value), metric).replace("+", ""), metric.change.unit);
}

function verdictLine({ inference: { headline, design } }: ReportInput): Content {
  const where = markup`within <span class="whole">${design.zone_m} m</span> of the lines`;
  return {
    degraded: markup`Yes. Service is worse ${where}.`,
    improved: markup`No. Service measured better ${where}.`,
    no_detectable_effect: markup`No detectable effect ${where}.`,
    insufficient_data: "Too little data to tell.",
  }[headline.verdict];
}

function howMuch(input: ReportInput, lead: Effect | undefined): string {
  const { headline, design, effects } = input.inference;
  const wide = headline.wide_loss;
  if (wide) {
    const band = `${wide.reference_from_m} to ${wide.reference_to_m}\u00a0m away`;
    return `${subjectName(wide)} within ${wide.zone_m}\u00a0m is ${amount(wide, wide.estimate!)} ${wide.estimate! < 0 ? "lower" : "higher"} than it is ${band}. The loss seems to reach beyond the zone.`;
  }
  if (!lead || lead.estimate === null) {
    return `There is no estimate, because ${whyNoEstimate(input) ?? "too few stretches of line were driven"}.`;
  }
  const reference = `${design.reference_from_m} to ${design.reference_to_m}\u00a0m away on the same drives`;
  if (headline.verdict === "insufficient_data") {
    return `${subjectName(lead)} differs by ${change(lead, lead.estimate)} from its value ${reference}, which may well be chance.`;
  }
  if (headline.verdict === "no_detectable_effect") {
    return `${subjectName(lead)} differs by ${change(lead, lead.estimate)} from its value ${reference}, which is within chance.`;
  }
  const others = effects
    .filter((effect) => effect !== lead && isInHeadline(effect) && effect.adjusted_verdict === headline.verdict)
    .map((effect) => `${subjectName(effect)} (${change(effect, effect.estimate)})`);
  const also =
    others.length > 0 ? ` Also ${headline.verdict === "degraded" ? "worse" : "better"}: ${listed(others)}.` : "";
  return `${subjectName(lead)} is ${amount(lead, lead.estimate)} ${lead.estimate < 0 ? "lower" : "higher"} than it is ${reference}.${also}`;
}

function howSure({ inference }: ReportInput, lead: Effect | undefined): string {
  const { headline, design } = inference;
  const stretches = `${counted((headline.wide_loss ?? lead)?.stretches ?? 0, "stretch", "stretches")} of line`;
  if (!lead?.stretches && !headline.wide_loss)
    return "Not at all. No stretch of line was driven both within the zone and beside it.";
  if (!lead || headline.verdict === "insufficient_data") {
    const road = lead?.more_road_needed_km
      ? `, or ${lead.more_road_needed_km}\u00a0km more road away from the lines`
      : "";
    return `Not at all. The drives cover ${stretches}, and a verdict needs at least ${design.min_stretches} independent ones${road}.`;
  }
  const unit = metricNamed(lead.metric).change.unit;
  const sentences = [
    `The 95\u00a0% interval is ${withUnit(changeInterval(headline.wide_loss ?? lead), unit)}, from ${stretches}.`,
  ];
  if (headline.basis === "placebos") sentences.push("That is about these places, not about lines in general.");
  if (headline.verdict !== "no_detectable_effect") {
    const placebo = inference.placebo_checks.find(about(lead));
    if (headline.metrics_tested > 1)
      sentences.push(`It holds after allowing for the ${headline.metrics_tested} metrics tested.`);
    if (!headline.wide_loss && placebo?.tested && placebo.as_large !== null) {
      const tests = counted(placebo.tested, "placebo test");
      sentences.push(`Of ${tests} with the lines moved aside, ${placebo.as_large || "none"} showed as much.`);
    }
    sentences.push("This shows a difference, not its cause.");
    return sentences.join(" ");
  }
  const alone = inference.effects
    .filter((effect) => isInHeadline(effect) && effect.verdict === "degraded")
    .map(subjectName);
  if (alone.length > 0) {
    sentences.push(
      `Taken alone, ${listed(alone)} would count as worse, but not among ${headline.metrics_tested} tests.`,
    );
  }
  if (lead.smallest_detectable_loss !== null) {
    sentences.push(
      `A loss under ${amount(lead, lead.smallest_detectable_loss)}, or a very wide one, could have been missed.`,
    );
  }
  if (lead.more_places_needed) {
    const more = counted(roundSignificant(lead.more_places_needed, 2), "more crossing");
    sentences.push(`To show ${design.target_loss_db}\u00a0dB would take about ${more}, at new places.`);
  }
  return sentences.join(" ");
}

/** Names the line with the largest loss, among those whose loss holds after allowing for the number of lines. */
function worstLine({ inference }: ReportInput, lead: Effect | undefined): string | undefined {
  if (!lead || inference.headline.verdict !== "degraded") return undefined;
  const [worst] = inference.splits
    .filter(about(lead))
    .filter((split) => split.factor === "line" && split.verdict === "degraded" && (split.adjusted_p_value ?? 1) < 0.05)
    .sort((a, b) => Math.abs(b.estimate!) - Math.abs(a.estimate!));
  return worst && `Along line ${worst.group}, where ${subjectName(lead)} differs by ${change(worst, worst.estimate)}.`;
}

function whereToLook(input: ReportInput, lead: Effect | undefined): Content {
  const { description, inference } = input;
  const first = description.findings.find(({ status }) => status !== "gone");
  const line = worstLine(input, lead);
  if (first && (first.strength === "unusual" || first.points_to_tower)) {
    const passes = `${first.affected_passes} of ${counted(first.tested_passes, "pass", "passes")}`;
    return markup`${findingLink(first, capitalised(first.place))}: ${CLASS_WORDS[first.class]} on ${passes}.${first.points_to_tower && " Have its fittings inspected."}`;
  }
  if (line) return [line, first && markup` The first finding is ${findingLink(first, first.place)}.`];
  if (first) {
    const start =
      first.strength === "repeated"
        ? "No place stands out from those away from the lines"
        : "No place is confirmed by repeated passes";
    return markup`${start}. The first candidate is ${findingLink(first, first.place)} (${CLASS_WORDS[first.class]}).`;
  }
  if (inference.headline.verdict === "insufficient_data") {
    if (description.totals.located === 0) return markup`At the inputs: see <a href="#quality">Data quality</a>.`;
    const { reference_to_m: reachM } = inference.design;
    return `Drive across the lines at more places, and carry on for ${reachM}\u00a0m on each side.`;
  }
  const gap = whyNoDiagnosis(input);
  return gap ? `No place is named, because ${gap}.` : "No place within the zone stands out.";
}

/** Renders the verdict on the power lines, and the replies to a reader's first questions. */
export function answer(input: ReportInput): Markup {
  const lead = leadEffect(input.inference);
  const cause = input.inference.headline.cause_text;
  return markup`<section id="answer" class="answer ${input.inference.headline.verdict}">
<p class="question">Is service worse near the power lines?</p>
<h2>${verdictLine(input)}</h2>
<dl>
<dt>By how much?</dt><dd>${howMuch(input, lead)}</dd>
<dt>How sure?</dt><dd>${howSure(input, lead)}</dd>
${cause && markup`<dt>Fading or noise?</dt><dd>${cause}</dd>`}
<dt>Where to look first?</dt><dd>${whereToLook(input, lead)}</dd>
</dl></section>\n`;
}
