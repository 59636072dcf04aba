import { TECHS } from "../../domain/metrics.js";
import { Sums } from "../sums/sums.js";
import { tally } from "../tally.js";
import { countClasses, diagnosesOf, testedColumn } from "./classify.js";
import { percent } from "./figure.js";
import { classRemedies } from "./remedies.js";
import type { DiagnosisClass, DiagnosisRate, SignatureRate } from "./result.js";
import { classesOf, ruleOf, signatureOf } from "./signature.js";
import { type Interval, SquareRatio } from "./square-ratio.js";

interface Rate extends Interval {
  ratio: SquareRatio;
}

/** How often each class shows within the zone and outside it. */
export const diagnosis = tally({
  start: () => ({ classes: new Sums(["square", "inZone", "tech"]) }),

  count({ classes }, road, context) {
    const diagnoses = diagnosesOf(road, context);
    const rows = classes.rowsOf(road.length, road, (bin) => diagnoses.classes[bin] >= 0);
    countClasses(classes, rows, diagnoses);
  },

  describe({ classes }, { settings }) {
    const [techs, inZone] = [classes.part("tech"), classes.part("inZone")];
    const ratesOf = (name: DiagnosisClass, rows: number[]): Rate[] => {
      const [counts, tested] = [classes.column(name), classes.column(testedColumn(name))];
      const ratios = [new SquareRatio(), new SquareRatio()];
      for (const row of rows) ratios[inZone[row]].add(counts[row], tested[row]);
      return ratios.map((ratio) => ({ ratio, ...ratio.shareInterval(settings.bin_m) }));
    };
    const rates = TECHS.flatMap((tech, index) => {
      const rows = classes.rows((row) => techs[row] === index);
      if (rows.length === 0) return [];
      return classesOf(ruleOf(tech, settings)).map((name): DiagnosisRate => {
        const [outside, zone] = ratesOf(name, rows);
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
    return { diagnosis: rates };
  },
});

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
