import { TECHS } from "../../domain/metrics.js";
import type { AnalysisContext } from "../context.js";
import { median } from "../statistics/ranks.js";
import { publishEffects, publishFamily } from "./effects.js";
import type { Evidence } from "./evidence.js";
import { figure } from "./fit.js";
import { writeHeadline } from "./headline.js";
import { type InferrerState, KeptEvidence } from "./kept-evidence.js";
import { type Layout, layOut, MIN_STRETCHES } from "./layout.js";
import { publishReach } from "./reach.js";
import type { Design, Effect, Inference, QualityEffect } from "./result.js";
import { estimateEffects, type Study, studyTech, type TechEvidence } from "./study.js";
import { TechCrossings } from "./tech-crossings.js";
import { warnOfPositions, warnOfRadius } from "./warnings.js";

export type { InferrerState };

/** Merges the logs' evidence. The same logs give the same figures, in whatever order they are added. */
export class Inferrer {
  private readonly kept: KeptEvidence;
  private readonly layout: Layout;

  constructor(
    private readonly context: AnalysisContext,
    private readonly options: { fieldCouplingIsSet: boolean },
  ) {
    this.layout = layOut(context);
    this.kept = new KeptEvidence(context.settings.max_drives_per_spot);
  }

  /** The evidence must have been gathered in this context. */
  add(log: string, evidence: Evidence): void {
    this.kept.add(log, evidence);
  }

  /** All that has been added, as plain data for `restore`. */
  snapshot(): InferrerState {
    return this.kept.snapshot();
  }

  /** Puts a snapshot, taken in the same context, in place of what has been added. */
  restore(state: InferrerState): void {
    this.kept.restore(state);
  }

  /** What `finish` gives as `effects`, at a fraction of its cost. */
  effects(): Effect[] {
    const estimates = this.byTech()
      .flatMap((evidence) => estimateEffects(evidence, new TechCrossings(evidence.tech, evidence.drives, this.layout)))
      .map(({ effect }) => effect);
    return publishEffects(estimates, this.context.settings.target_loss_db);
  }

  /** More logs may be added afterwards. */
  finish(): Inference {
    const { layout, context, options } = this;
    const techs = this.byTech();
    const drives = techs.flatMap((evidence) => evidence.drives);
    const errorsM = drives.flatMap(({ crossings }) => Array.from(crossings?.positionErrorM ?? []));
    const design: Design = {
      zone_m: layout.zoneM,
      reference_from_m: figure(layout.referenceFromM)!,
      reference_to_m: figure(layout.referenceToM)!,
      stretch_m: figure(layout.stretchM)!,
      min_stretches: MIN_STRETCHES,
      target_loss_db: context.settings.target_loss_db,
      position_error_m: figure(median(errorsM), 1),
    };
    const studies = techs.flatMap((evidence) => studyTech(evidence, context, layout, options));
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

  private byTech(): TechEvidence[] {
    const { drives, totals } = this.kept.snapshot();
    return TECHS.flatMap((tech) =>
      totals[tech] ? [{ tech, ...totals[tech], drives: drives.filter((drive) => drive.tech === tech) }] : [],
    );
  }
}

function publishQuality(studies: readonly Study[]): QualityEffect[] {
  const family = studies.flatMap((study) => study.atEqualLevel);
  return publishFamily(family).map((row, index) => ({ ...row, change_per_level_db: figure(family[index].levelSlope) }));
}
