import { execFileSync } from "node:child_process";
import { existsSync, rmSync } from "node:fs";
import { join } from "node:path";
import { sharedPath } from "../../support/shared.js";
import { contextOf, filesIn, infer, loadLines, loadLogs } from "./campaign.js";
import { falseAlarms, type Figure, MAX_FALSE_ALARMS, mean, share } from "./figures.js";

export const GRID_ARGUMENTS = "--logs 6 --minutes 40 --lines 6 --km 8";
const MAX_BIAS_DB = 0.3;

/** Analyses one campaign of make-campaign.mjs for each seed. With `keep` they stay in `folder`, and are used again. */
export async function driveStreetGrids(lossDb, seeds, folder, keep = false) {
  const trials = [];
  for (const seed of seeds) {
    const campaign = join(folder, `loss-${lossDb}-seed-${seed}`);
    if (!existsSync(join(campaign, "truth.json"))) {
      const options = `${GRID_ARGUMENTS} --effect ${lossDb} --seed ${seed}`.split(" ");
      execFileSync(process.execPath, [sharedPath("bench", "make-campaign.mjs"), campaign, ...options]);
    }
    const context = contextOf(await loadLines([join(campaign, "lines.geojson")]));
    trials.push(infer(await loadLogs(filesIn(join(campaign, "logs"))), context));
    if (!keep) rmSync(campaign, { recursive: true });
  }
  return trials;
}

export const rxLevOf = ({ effects }) => effects.find(({ metric }) => metric === "rxlev_dbm");

export function noEffectFigures(trials): Figure[] {
  const levels = trials.map(rxLevOf);
  const [headlines, effects] = [trials.map((trial) => trial.headline), trials.flatMap((trial) => trial.effects)];
  const detectable = levels.map((effect) => effect.smallest_detectable_loss);
  return [
    falseAlarms("RxLev", levels, MAX_FALSE_ALARMS),
    falseAlarms("headline", headlines, MAX_FALSE_ALARMS),
    falseAlarms("every metric", effects, MAX_FALSE_ALARMS),
    mean("smallest detectable loss stated, RxLev", detectable),
  ];
}

export function lossFigures(trials, lossDb): Figure[] {
  const levels = trials.map(rxLevOf);
  const errorsDb = levels.map(({ estimate }) => estimate + lossDb);
  const holds = ({ low, high }) => low !== null && low <= -lossDb && -lossDb <= high;
  return [
    share("RxLev degraded", levels, ({ verdict }) => verdict === "degraded", { atLeast: 80 }),
    share("headline degraded", trials, ({ headline }) => headline.verdict === "degraded"),
    share(`intervals that hold -${lossDb} dB`, levels, holds, { atLeast: 92 }),
    falseAlarms(
      "quality at equal level",
      trials.flatMap((trial) => trial.quality_effects),
    ),
    mean("bias", errorsDb, { atLeast: -MAX_BIAS_DB, atMost: MAX_BIAS_DB }),
  ];
}
