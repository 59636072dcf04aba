import { TECHS } from "../../domain/metrics.js";
import type { AnalysisSettings } from "../settings.js";
import { SquareRatio, type Interval } from "./square-ratio.js";
import { countClasses, testedColumn } from "./classify.js";
import { percent } from "./figure.js";
import type { BinnedBatch } from "./binned-batch.js";
import { GroupedSums, type SumsData, type SumsState } from "./grouped-sums.js";
import { classRemedies } from "./remedies.js";
import type { DiagnosisClass, DiagnosisRate, SignatureRate } from "./result.js";
import { classesOf, ruleOf, signatureOf } from "./signature.js";

interface Rate extends Interval {
  ratio: SquareRatio;
}

/** How often each class shows within the zone and outside it, for one log or for many. */
export class DiagnosisSums {
  /** The key is the square, the side of the zone's edge (1 is inside) and the technology. */
  private readonly sums = new GroupedSums();

  constructor(private readonly settings: AnalysisSettings) {}

  add({ bins, square, distanceM, diagnoses }: BinnedBatch): void {
    const zoneM = this.settings.zone_m;
    const rows = new Int32Array(bins.length).fill(-1);
    for (let bin = 0; bin < bins.length; bin++) {
      if (diagnoses.classes[bin] < 0) continue;
      rows[bin] = this.sums.rowOf(square[bin], distanceM[bin] < zoneM ? 1 : 0, diagnoses.techs[bin]);
    }
    countClasses(this.sums, rows, diagnoses);
  }

  merge(data: SumsData): void {
    this.sums.merge(data);
  }

  toData(): SumsData {
    return this.sums.toData();
  }

  snapshot(): SumsState {
    return this.sums.snapshot();
  }

  restore(state: SumsState): void {
    this.sums.restore(state);
  }

  rates(): DiagnosisRate[] {
    const { sums, settings } = this;
    return TECHS.flatMap((tech, index) => {
      const rows = [...Array(sums.length).keys()].filter((row) => sums.keys[3 * row + 2] === index);
      if (rows.length === 0) return [];
      return classesOf(ruleOf(tech, settings)).map((name) => {
        const [outside, zone] = this.ratesOf(name, rows);
        return {
          tech,
          class: name,
          signature: signatureOf(tech, name, settings),
          zone: publish(zone),
          outside: publish(outside),
          comparison: compare(zone, outside),
          remedies: classRemedies(tech, name),
        };
      });
    });
  }

  private ratesOf(name: DiagnosisClass, rows: number[]): Rate[] {
    const { sums } = this;
    const counts = sums.column(name);
    const tested = sums.column(testedColumn(name));
    const ratios = [new SquareRatio(), new SquareRatio()];
    for (const row of rows) ratios[sums.keys[3 * row + 1]].add(counts[row], tested[row]);
    return ratios.map((ratio) => ({ ratio, ...ratio.shareInterval(this.settings.bin_m) }));
  }
}

function publish({ ratio, low, high }: Rate): SignatureRate {
  return {
    bins: ratio.part,
    tested_bins: ratio.whole,
    rate_pct: percent(ratio.value),
    low_pct: percent(low),
    high_pct: percent(high),
  };
}

/** The rates differ where their gap exceeds the root sum of squares of the two margins that face each other. */
function compare(zone: Rate, outside: Rate): DiagnosisRate["comparison"] {
  if (Number.isNaN(zone.low + outside.low)) return "insufficient_data";
  const exceeds = (a: Rate, b: Rate): boolean =>
    a.ratio.value - b.ratio.value > Math.hypot(a.ratio.value - a.low, b.high - b.ratio.value);
  if (exceeds(zone, outside)) return "higher_in_zone";
  return exceeds(outside, zone) ? "lower_in_zone" : "no_detectable_difference";
}
