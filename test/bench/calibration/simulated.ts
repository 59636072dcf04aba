import { mkdirSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { simulateCampaign } from "../../support/simulator/campaign.js";
import { binLog, contextOf, infer, loadLines, loadLog, loadSectors } from "./campaign.js";
import { falseAlarms, type Figure, MAX_FALSE_ALARMS, mean, share } from "./figures.js";
import { describeLoaded } from "./findings.js";
import { rxLevOf } from "./street-grid.js";

/** Towers well inside the part of the simulated line that is driven. */
const SPARKING_TOWERS = [5, 8, 11, 14, 17, 20];

export async function simulate(options, folder) {
  const { files, truth } = simulateCampaign(options);
  mkdirSync(folder, { recursive: true });
  for (const name of ["lines.geojson", "sites.csv"]) writeFileSync(join(folder, name), files[name]);
  const logs = [];
  for (const [path, text] of Object.entries(files)) if (path.startsWith("logs/")) logs.push(await loadLog(path, text));
  const lines = await loadLines([join(folder, "lines.geojson")]);
  return { truth, logs, lines, sectors: await loadSectors([join(folder, "sites.csv")]) };
}

/** The line does nothing, but every site stands far from it. Each campaign is analysed with its sites and without. */
export async function driveFarFromSites(seeds, folder) {
  const trials = [];
  for (const seed of seeds) {
    const { logs, lines, sectors } = await simulate({ seed, sites: "far" }, folder);
    const context = contextOf(lines);
    const withSites = infer(logs, contextOf(lines, sectors));
    trials.push({ withSites, without: infer(logs, context), plainDb: plainDifferenceDb(logs, context) });
  }
  return trials;
}

function plainDifferenceDb(logs, context) {
  const [inside, outside] = [[], []];
  for (const { length, numbers } of logs.flatMap((log) => binLog(log, context))) {
    for (let bin = 0; bin < length; bin++) {
      if (Number.isNaN(numbers.rxlev_dbm[bin])) continue;
      (numbers.distance_m[bin] < context.settings.zone_m ? inside : outside).push(numbers.rxlev_dbm[bin]);
    }
  }
  return mean("", inside).value - mean("", outside).value;
}

export function farFigures(trials): Figure[] {
  const figuresOf = (label, inferences) => {
    const levels = inferences.map(rxLevOf);
    const [estimates, headlines] = [levels.map((level) => level.estimate), inferences.map((each) => each.headline)];
    return [
      mean(`RxLev estimate, ${label}`, estimates),
      falseAlarms(`RxLev, ${label}`, levels, MAX_FALSE_ALARMS),
      falseAlarms(`headline, ${label}`, headlines, MAX_FALSE_ALARMS),
    ];
  };
  const part = (key) => trials.map((trial) => trial[key]);
  return [
    mean("RxLev inside the zone minus all the rest", part("plainDb")),
    ...figuresOf("with sites", part("withSites")),
    ...figuresOf("without sites", part("without")),
  ];
}

/** For each seed: the tower that sparks, and the finding that ranks first. */
export async function driveSparkingTowers(seeds, folder) {
  const trials = [];
  for (const seed of seeds) {
    const sparkingTower = SPARKING_TOWERS[seed % SPARKING_TOWERS.length];
    const { truth, logs, lines, sectors } = await simulate({ seed, sparkingTower }, folder);
    const context = contextOf(lines, sectors);
    trials.push({ tower: truth.sparking_tower, first: describeLoaded(logs, context).findings[0] });
  }
  return trials;
}

export function sparkFigures(trials): Figure[] {
  const isFirst = ({ tower, first }) => first?.tower_id === tower;
  return [
    share("that tower ranked first", trials, isFirst, { atLeast: 95 }),
    share("ranked first and pointed to", trials, (trial) => isFirst(trial) && trial.first.points_to_tower),
  ];
}
