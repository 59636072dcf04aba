/** Sixty simulated nights with a look after each: how often does some night raise an alarm? */
import { execFileSync } from "node:child_process";
import { join } from "node:path";
import { evidence } from "../../../src/analysis/inference/evidence.js";
import { isFound } from "../../../src/analysis/inference/fit.js";
import { inferEffects } from "../../../src/analysis/inference/infer.js";
import { looksAt, overallVerdict } from "../../../src/analysis/nightly/looks.js";
import { Merge, summarise } from "../../../src/analysis/tally.js";
import { levelMetricOf, TECHS } from "../../../src/domain/metrics.js";
import { seededRandom } from "../../../src/domain/random.js";
import { sharedPath } from "../../support/shared.js";
import { binLog, contextOf, filesIn, loadLogs } from "./campaign.js";
import { type Figure, hasVerdict, share } from "./figures.js";
import { placesOf, randomLines } from "./random-lines.js";
import { loadCork, loadUsWest } from "./real-drives.js";

const NIGHTS = 60;
const LINES = 10;
const LOSS_DB = 6;
const GRID_ARGUMENTS = `--logs ${NIGHTS} --minutes 15 --km 10`;
const LEVELS = [...new Set(TECHS.map((tech) => levelMetricOf(tech).name))];

/** Each gives the logs of each night. Cork's roads are driven again and again; us-west's are new each night. */
export const NIGHTLY_DRIVES = {
  "Cork, one real drive a night": async () => (await loadCork()).map((log) => [log]),
  "us-west, a sixtieth of the real drives a night": async () => cutIntoNights(await loadUsWest()),
  [`synthetic, one log a night of make-campaign.mjs ${GRID_ARGUMENTS}`]: async (folder) => {
    const campaign = join(folder, "nights");
    execFileSync(process.execPath, [sharedPath("bench", "make-campaign.mjs"), campaign, ...GRID_ARGUMENTS.split(" ")]);
    return (await loadLogs(filesIn(join(campaign, "logs")))).map((log) => [log]);
  },
};

/** Cuts the drives by time into nights of equal numbers of samples. */
function cutIntoNights(logs) {
  const timesMs = logs.flatMap((log) => log.batches.flatMap((batch) => [...batch.numbers.time])).sort((a, b) => a - b);
  const startMs = (night) => timesMs[Math.floor((night * timesMs.length) / NIGHTS)] ?? Infinity;
  return Array.from({ length: NIGHTS }, (_, night) =>
    logs.flatMap(({ name, batches }) => {
      const parts = batches.map((batch) => rowsBetween(batch, startMs(night), startMs(night + 1)));
      return parts.some(({ length }) => length > 0)
        ? { name: `${name} ${night}`, batches: parts.filter(({ length }) => length > 0) }
        : [];
    }),
  );
}

function rowsBetween({ numbers, texts }, startMs, endMs) {
  const rows = [...numbers.time.keys()].filter((row) => numbers.time[row] >= startMs && numbers.time[row] < endMs);
  const mapped = (columns, pick) => Object.fromEntries(Object.entries(columns).map(([name, all]) => [name, pick(all)]));
  return {
    length: rows.length,
    numbers: mapped(numbers, (values) => Float64Array.from(rows, (row) => values[row])),
    texts: mapped(texts, ({ codes, values }) => ({ values, codes: Int32Array.from(rows, (row) => codes[row]) })),
  };
}

/** Lays imaginary lines, takes `lossDb` off the level in their zone, and takes the nights in a random order. */
export function watchNights(nights, seeds, lossDb = 0) {
  const places = placesOf(nights.flat());
  return seeds.map((seed) => {
    const random = seededRandom(7000 + seed);
    const context = contextOf(randomLines(places, LINES, random));
    const plant = ({ numbers }) => {
      for (const name of LEVELS.filter((level) => lossDb !== 0 && numbers[level]))
        numbers[name] = numbers[name].map((dbm, row) =>
          numbers.distance_m[row] < context.settings.zone_m ? dbm - lossDb : dbm,
        );
    };
    const shuffled = nights.map((logs) => ({ logs, key: random.uniform() })).sort((a, b) => a.key - b.key);
    const merge = new Merge([evidence], context);
    return shuffled.map(({ logs }, night) => {
      for (const log of logs) merge.add(summarise([evidence], binLog(log, context, plant), context));
      const effects = inferEffects(merge.stateOf(evidence), context);
      return { effects, looks: looksAt(String(night), effects) };
    });
  });
}

/** For each trial and metric that ever had a verdict, its rows night by night. */
function histories(trials, kind) {
  return trials.flatMap((nights) => {
    const bySubject = new Map();
    for (const row of nights.flatMap((night) => night[kind]).filter(hasVerdict)) {
      const subject = `${row.tech} ${row.metric}`;
      bySubject.set(subject, [...(bySubject.get(subject) ?? []), row]);
    }
    return [...bySubject.values()];
  });
}

export function nightlyFigures(nights, seeds): Figure[] {
  const trials = watchNights(nights, seeds);
  const tested = trials.filter((trial) => trial.at(-1).looks.some(hasVerdict));
  const ever = (rows) => rows.some(({ verdict }) => isFound(verdict));
  const planted = watchNights(nights, seeds.slice(0, Math.ceil(seeds.length / 4)), LOSS_DB);
  return [
    share("alarm on some night, a metric, nightly interval", histories(trials, "looks"), ever, { atMost: 5 }),
    share("alarm on some night, a metric, a report's interval", histories(trials, "effects"), ever),
    share(
      "alarm on some night, the answer, nightly interval",
      tested,
      (trial) => trial.some(({ looks }) => isFound(overallVerdict(looks))),
      { atMost: 5 },
    ),
    share("alarm on some night, the answer, a report's interval", tested, (trial) =>
      trial.some(({ effects }) => effects.some((effect) => isFound(effect.adjusted_verdict))),
    ),
    share(`${LOSS_DB} dB found by the last night, nightly interval`, planted, (trial) =>
      trial.some(({ looks }) => overallVerdict(looks) === "degraded"),
    ),
    share(`${LOSS_DB} dB found in one look on the last night`, planted, (trial) =>
      trial.at(-1).effects.some((effect) => effect.adjusted_verdict === "degraded"),
    ),
  ];
}
