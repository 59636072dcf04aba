import { metricsOf, TECHS } from "../../domain/metrics.js";
import type { AnalysisContext } from "../context.js";
import { median } from "../statistics/ranks.js";
import { publishEffects, publishFamily } from "./effects.js";
import type { Evidence } from "./evidence.js";
import { figure } from "./fit.js";
import { writeHeadline } from "./headline.js";
import { layOut, MIN_STRETCHES } from "./layout.js";
import { publishReach } from "./reach.js";
import type { Design, Effect, Inference, QualityEffect } from "./result.js";
import { estimateEffects, type Study, studyTech, type TechEvidence } from "./study.js";
import { TechCrossings } from "./tech-crossings.js";
import { warnOfPositions, warnOfRadius } from "./warnings.js";

/** What `infer` gives as `effects`, at a fraction of its cost. */
export function inferEffects(evidence: Evidence, context: AnalysisContext): Effect[] {
  const layout = layOut(context);
  const estimates = byTech(evidence)
    .flatMap((own) => estimateEffects(own, new TechCrossings(own.tech, own.drives, layout)))
    .map(({ effect }) => effect);
  return publishEffects(estimates, context.settings.target_loss_db);
}

/** More logs may be merged into the evidence afterwards. */
export function infer(
  evidence: Evidence,
  context: AnalysisContext,
  options: { fieldCouplingIsSet: boolean },
): Inference {
  const layout = layOut(context);
  const techs = byTech(evidence);
  const errorsM = techs.flatMap(({ drives }) =>
    drives.flatMap(({ crossings }) => Array.from(crossings.positionErrorM)),
  );
  const design: Design = {
    zone_m: layout.zoneM,
    reference_from_m: figure(layout.referenceFromM)!,
    reference_to_m: figure(layout.referenceToM)!,
    stretch_m: figure(layout.stretchM)!,
    min_stretches: MIN_STRETCHES,
    target_loss_db: context.settings.target_loss_db,
    position_error_m: figure(median(errorsM), 1),
  };

  const studies = techs.flatMap((own) => studyTech(own, context, layout, options));
  const estimates = studies.map((study) => study.effect);
  const tested = {
    effects: publishEffects(estimates, design.target_loss_db),
    reach: publishReach(studies, layout),
    quality_effects: publishQuality(studies),
  };
  return {
    design,
    headline: writeHeadline(tested, design, context.settings),
    ...tested,
    stretches: studies.flatMap((study) => study.stretches),
    crossings: studies.flatMap((study) => study.crossings),
    splits: studies.flatMap((study) => study.splits),
    correlations: studies.flatMap((study) => study.correlations),
    dose_response: studies.flatMap((study) => study.dose_response),
    mechanisms: studies.flatMap((study) => study.mechanisms),
    placebo_checks: studies.flatMap((study) => study.placebo_checks),
    warnings: [
      ...warnOfRadius(layout, context.searchRadiusM),
      ...warnOfPositions(errorsM, design),
      ...studies.flatMap((study) => study.warnings),
    ],
  };
}

function byTech({ drives, totals }: Evidence): TechEvidence[] {
  const [counts, squares, products] = ["measured", "squares", "products"].map((name) => totals.column(name));
  return TECHS.flatMap((tech, index) => {
    const rows = metricsOf(tech).map((_, metric) => totals.find({ tech: index, metric }));
    if (rows[0] < 0) return [];
    const measured = rows.map((row) => counts[row] > 0);
    const siteSums = rows.map((row) => ({ squares: squares[row], products: products[row] }));
    return [{ tech, measured, siteSums, drives: drives.items().filter((drive) => drive.tech === tech) }];
  });
}

function publishQuality(studies: readonly Study[]): QualityEffect[] {
  const family = studies.flatMap((study) => study.atEqualLevel);
  return publishFamily(family).map((row, index) => ({ ...row, change_per_level_db: figure(family[index].levelSlope) }));
}
