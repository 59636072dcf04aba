import { type Bins, binSamples } from "../../../src/analysis/bins.js";
import { gatherEvidence } from "../../../src/analysis/inference/evidence.js";
import { Inferrer } from "../../../src/analysis/inference/infer.js";
import { METRICS } from "../../../src/domain/metrics.js";
import { joinLines } from "../../../src/geo/join.js";
import { contextOf } from "./campaign.js";

const LEVELS = METRICS.filter(({ kind }) => kind === "level").map(({ name }) => name);

export interface BinnedLog {
  name: string;
  bins: Bins[];
}

/** Bins logs once, with no lines, so that a trial has only to join the bins. */
export function binOnce(logs): BinnedLog[] {
  const { settings } = contextOf([]);
  return logs.map(({ name, batches }) => ({ name, bins: batches.map((batch) => binSamples(batch, settings)) }));
}

/** Lays lines over binned logs. The function returned analyses them with `lossDb` taken off the level out to `reachM`. */
export function layLines(logs: BinnedLog[], lines, settings = {}) {
  const context = contextOf(lines, [], settings);
  const joined = logs.map(({ name, bins }) => ({ name, bins: bins.map((batch) => joinBins(batch, context)) }));
  return (lossDb = 0, reachM = context.settings.zone_m) => {
    const inferrer = new Inferrer(context, { fieldCouplingIsSet: false });
    for (const { name, bins } of joined) {
      const planted = bins.map((batch) => (lossDb === 0 ? batch : plantLoss(batch, lossDb, reachM)));
      inferrer.add(name, gatherEvidence(planted, context));
    }
    return inferrer.finish();
  };
}

function joinBins(bins: Bins, { network, searchRadiusM }): Bins {
  const copy = { ...bins, numbers: { ...bins.numbers }, texts: { ...bins.texts } };
  joinLines(copy, network, searchRadiusM);
  return copy;
}

function plantLoss(bins: Bins, lossDb: number, reachM: number): Bins {
  const numbers = { ...bins.numbers };
  for (const name of LEVELS.filter((name) => numbers[name])) {
    numbers[name] = numbers[name]!.map((dbm, bin) => (numbers.distance_m![bin] < reachM ? dbm - lossDb : dbm));
  }
  return { ...bins, numbers };
}
