import { nameOf } from "../../../src/analysis/inference/effects.js";
import { twoSidedP } from "../../../src/analysis/statistics/distributions.js";
import { levelMetricOf } from "../../../src/domain/metrics.js";
import { compareText } from "../../../src/domain/order.js";
import { seededRandom } from "../../../src/domain/random.js";
import { textAt } from "../../../src/domain/table.js";
import { sharedPath } from "../../support/shared.js";
import { contextOf, filesIn, infer, loadLogs } from "./campaign.js";
import { falseAlarms, type Figure, hasVerdict, MAX_FALSE_ALARMS, share } from "./figures.js";
import { placesOf, randomLines } from "./random-lines.js";

/** The drives outside Cork cover a few kilometres each, which holds five stretches only at this smaller scale. */
export const SMALL_SCALE = { zone_m: 20, reference_gap_m: 10, reference_width_m: 90, stretch_m: 120 };

export const loadCork = () => loadLogs(filesIn(sharedPath("data", "cork", "logs")));

export const loadUsWest = () => loadLogs(filesIn(sharedPath("data", "us-west")));

export const OTHER_DRIVES = {
  "Shanghai (TEMS, GSM)": () => loadLogs([sharedPath("data", "tems-gsm", "shanghai.csv")], { date: "2020-01-01" }),
  "Dakar (G-NetTrack)": () => loadLogs(filesIn(sharedPath("data", "gnettrack"))),
  "the Nemo Outdoor logs": () => loadLogs(filesIn(sharedPath("data", "nemo", "logs"))),
};

/** Lays imaginary lines over real drives, so that any effect found is a false alarm. */
export function layRandomLines(logs, lines, seeds, settings = {}) {
  const places = placesOf(logs);
  return seeds.map((seed) => {
    const context = contextOf(randomLines(places, lines, seededRandom(1000 * seed + lines)), [], settings);
    const naive = new SampleTest(context.settings.zone_m);
    return { ...infer(logs, context, (batch) => naive.add(batch)), naiveP: naive.pValue() };
  });
}

export function corkFigures(trials, verdictTarget = {}): Figure[] {
  const effects = trials.flatMap((trial) => trial.effects);
  const levels = effects.filter(({ tech, metric }) => metric === levelMetricOf(tech).name);
  const headlines = trials.map((trial) => trial.headline);
  const subjects = [...new Set<string>(effects.filter(hasVerdict).map(nameOf))].sort(compareText);
  const named = (name) => effects.filter((effect) => nameOf(effect) === name);
  const naive = trials.filter(({ naiveP }) => naiveP !== null);
  return [
    share("trials with a verdict", headlines, hasVerdict, verdictTarget),
    falseAlarms("headline", headlines, MAX_FALSE_ALARMS),
    falseAlarms("every metric", effects, MAX_FALSE_ALARMS),
    falseAlarms("received levels", levels, MAX_FALSE_ALARMS),
    ...subjects.map((name) => falseAlarms(name, named(name))),
    ...intervalFigures(trials),
    share("false alarms of a t-test on the samples, LTE RSRP", naive, ({ naiveP }) => naiveP < 0.05),
  ];
}

export function briefFigures(trials, scale): Figure[] {
  const effects = trials.flatMap((trial) => trial.effects);
  return [
    share(`trials with a verdict, ${scale}`, trials, ({ headline }) => hasVerdict(headline)),
    falseAlarms(`every metric, ${scale}`, effects),
  ];
}

function intervalFigures(trials): Figure[] {
  const excludesZero = ({ low, high }) => low > 0 || high < 0;
  const correlations = trials.flatMap((trial) => trial.correlations);
  const parts = {
    splits: trials.flatMap((trial) => trial.splits),
    "dose-response": trials.flatMap((trial) => trial.dose_response),
    "raw correlations": correlations.filter(({ basis }) => basis === "raw"),
    "net correlations": correlations.filter(({ basis }) => basis === "net"),
  };
  return Object.entries(parts).map(([name, rows]) => {
    const intervals = rows.filter(({ low }) => low !== null);
    return share(`intervals that exclude zero, ${name}`, intervals, excludesZero);
  });
}

/** Welch's test of the samples inside the zone against all the others, as if each were independent. */
class SampleTest {
  private readonly groups = [0, 1].map(() => ({ count: 0, sum: 0, squares: 0 }));

  constructor(private readonly zoneM) {}

  add({ length, numbers, texts }) {
    for (let row = 0; numbers.rsrp_dbm && row < length; row++) {
      const value = numbers.rsrp_dbm[row];
      if (Number.isNaN(value) || textAt(texts.tech, row) !== "LTE") continue;
      const group = this.groups[numbers.distance_m[row] < this.zoneM ? 0 : 1];
      group.count++;
      group.sum += value;
      group.squares += value * value;
    }
  }

  pValue() {
    const [inside, outside] = this.groups.map(({ count, sum, squares }) => {
      return { count, mean: sum / count, variance: (squares - (sum * sum) / count) / (count - 1) / count };
    });
    const variance = inside.variance + outside.variance;
    if (!(variance > 0)) return null;
    const degrees =
      variance ** 2 / (inside.variance ** 2 / (inside.count - 1) + outside.variance ** 2 / (outside.count - 1));
    return twoSidedP((inside.mean - outside.mean) / Math.sqrt(variance), degrees);
  }
}
