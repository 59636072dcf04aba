import { isLevel, metricNamed } from "../../domain/metrics.js";
import type { AnalysisSettings } from "../settings.js";
import { findCause, type TestedRows } from "./cause.js";
import { isInHeadline } from "./effects.js";
import { isFound, lossOf } from "./fit.js";
import { tellFound, tellNoEffect, tellNoise, tellTooLittle } from "./headline-text.js";
import type { Design, Effect, Headline, Reach, Subject, Tested, Verdict } from "./result.js";

/** The headline takes the first of these that any effect has. */
const PRECEDENCE: Verdict[] = ["degraded", "improved", "no_detectable_effect", "insufficient_data"];

export function writeHeadline(all: TestedRows, design: Design, settings: AnalysisSettings): Headline {
  const rows = { ...all, effects: all.effects.filter(isInHeadline), reach: all.reach.filter(isInHeadline) };
  const { effects } = rows;
  const plain = { basis: null, wide_loss: null, cause: null, cause_text: null };
  if (effects.length === 0) {
    const text = "Too little data to say: no radio measurement has a position.";
    return { verdict: "insufficient_data", metrics_tested: 0, lead: null, text, ...plain };
  }
  const farther = rows.reach.filter(({ reference_from_m: fromM }) => {
    return settings.wide_loss === "headline" && fromM > design.reference_from_m;
  });
  const wideLosses = farther.filter((row) => row.adjusted_verdict === "degraded");
  const { verdict, lead, wideLoss } = chooseLead(effects, wideLosses);
  const tested = effects.filter((effect) => effect.p_value !== null);

  let sentences: string[];
  if (verdict === "insufficient_data") sentences = tellTooLittle(lead, design);
  else if (isFound(verdict)) sentences = tellFound(lead, wideLoss, tested, design);
  else sentences = [...tellNoEffect(lead, tested, farther, design), ...tellNoise(rows.quality_effects)];
  return {
    verdict,
    metrics_tested: tested.length,
    lead: { tech: lead.tech, metric: lead.metric },
    text: sentences.join(" "),
    ...plain,
    basis: (wideLoss ?? lead).basis,
    wide_loss: wideLoss ?? null,
    ...(verdict === "degraded" && findCause(rows, wideLosses)),
  };
}

interface Choice {
  verdict: Verdict;
  lead: Effect;
  wideLoss?: Reach;
}

function chooseLead(effects: readonly Effect[], wideLosses: readonly Reach[]): Choice {
  const verdict = PRECEDENCE.find((verdict) => effects.some((effect) => effect.adjusted_verdict === verdict))!;
  if (verdict !== "degraded" && wideLosses.length > 0) {
    const wideLoss = firstToQuote(wideLosses);
    return { verdict: "degraded", lead: effects.find((effect) => isAbout(effect, wideLoss))!, wideLoss };
  }
  const lead = firstToQuote(effects.filter((effect) => effect.adjusted_verdict === verdict));
  // The usual reference understates a loss that reaches into it, even where it shows one.
  const larger = wideLosses.filter((row) => isAbout(row, lead) && showsMoreLoss(row, lead));
  return { verdict, lead, wideLoss: larger.length > 0 ? firstToQuote(larger) : undefined };
}

/** Picks the row with the lowest p-value where they show a change, else the level with the most stretches. */
function firstToQuote<Row extends Tested>(rows: readonly Row[]): Row {
  const ofLevel = (row: Row): number => Number(isLevel(metricNamed(row.metric)));
  const bySureness = (a: Row, b: Row): number => (isFound(a.adjusted_verdict) ? a.p_value! - b.p_value! : 0);
  return rows.toSorted((a, b) => bySureness(a, b) || ofLevel(b) - ofLevel(a) || b.stretches - a.stretches)[0];
}

/** Says whether even the milder end of the farther row's interval is worse than the usual estimate. */
function showsMoreLoss({ metric: name, low, high }: Reach, usual: Effect): boolean {
  const metric = metricNamed(name);
  return Math.min(lossOf(metric, low!), lossOf(metric, high!)) > lossOf(metric, usual.estimate!);
}

function isAbout(row: Subject, { tech, metric }: Subject): boolean {
  return row.tech === tech && row.metric === metric;
}
