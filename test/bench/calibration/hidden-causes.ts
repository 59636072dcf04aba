import { contextOf, infer } from "./campaign.js";
import { type Figure, share } from "./figures.js";
import { simulate } from "./simulated.js";
import { rxLevOf } from "./street-grid.js";

/** One synthetic campaign for each seed, analysed without its sites. */
export async function driveSimulated(options, seeds, folder) {
  const trials = [];
  for (const seed of seeds) {
    const { logs, lines } = await simulate({ seed, ...options }, folder);
    trials.push(infer(logs, contextOf(lines)));
  }
  return trials;
}

/** `targets` gives, by metric, the bounds on how often it is degraded at equal level. */
export function causeFigures(trials, cause, targets): Figure[] {
  const rows = trials.flatMap((trial) => trial.quality_effects);
  const isDegraded = ({ verdict }) => verdict === "degraded";
  const metrics = [...new Set(rows.map(({ metric }) => metric))];
  return [
    ...metrics.map((name) => {
      const own = rows.filter(({ metric }) => metric === name);
      return share(`${name} degraded at equal level`, own, isDegraded, targets[name]);
    }),
    share(`the cause is given as ${cause}`, trials, ({ headline }) => headline.cause === cause),
  ];
}

export const warnsOfSites = ({ warnings }) => warnings.some((warning) => warning.includes("--sites"));

export function mastFigures(trials): Figure[] {
  const isFound = (trial) => rxLevOf(trial).verdict === "degraded";
  return [
    share("found, or a warning names --sites", trials, (trial) => isFound(trial) || warnsOfSites(trial), {
      atLeast: 90,
    }),
    share("found", trials, isFound),
  ];
}
