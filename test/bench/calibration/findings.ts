import { seededRandom } from "../../../src/domain/random.js";
import { describeCampaign, DESCRIBING } from "../../analysis/description/campaigns.js";
import { mergeRoads } from "../../support/road.js";
import { binLog, contextOf } from "./campaign.js";
import { type Figure, share } from "./figures.js";
import { placesOf, randomLines } from "./random-lines.js";

/** Towers well inside the part of the simulated line that is driven. */
const NOISY_TOWERS = [5, 8, 11, 14, 17, 20];

/** `alter` may change each batch once it is joined. */
export function describeLoaded(logs, context, alter?) {
  return mergeRoads(
    DESCRIBING,
    logs.map((log) => binLog(log, context, alter)),
    context,
  ).describe();
}

const pointsTo = (findings, test) => findings.some((finding) => finding.points_to_tower && test(finding.tower_id));
const hasUnusual = ({ findings }) => findings.some(({ strength }) => strength === "unusual");
const ranksFirst = ({ findings: [first], tower }) => first?.tower_id === tower && first.class !== "coverage";

function falseLeads(trials, label): Figure[] {
  return [
    share(`${label}: a sound tower pointed to`, trials, ({ findings, tower }) =>
      pointsTo(findings, (id) => id !== tower),
    ),
    share(`${label}: some finding is unusual`, trials, hasUnusual),
  ];
}

function towerFigures(trials, target = {}): Figure[] {
  return [
    share("the noisy tower ranked first", trials, ranksFirst, target),
    share("ranked first and pointed to", trials, (trial) => ranksFirst(trial) && trial.findings[0].points_to_tower),
  ];
}

/** Simulated campaigns in one technology, each driven twice: with one noisy tower, and with none. */
export async function simulatedTowerFigures(tech, seeds, target = {}): Promise<Figure[]> {
  const drive = async (towerOf, more = {}) => {
    const trials = [];
    for (const seed of seeds) {
      const options = { seed, tech, sparkingTower: towerOf(seed), idleDrives: 0, ...more };
      const { findings, diagnosis, truth } = await describeCampaign(options);
      trials.push({ findings, diagnosis, tower: truth.sparking_tower });
    }
    return trials;
  };
  const towerOf = (seed) => (tech === "GSM" ? 12 : NOISY_TOWERS[seed % NOISY_TOWERS.length]);
  const noisy = await drive(towerOf);
  const faint = tech === "LTE" && (await drive(towerOf, { towerNoiseDb: 10 }));
  const quiet = await drive(() => null);
  const differs = ({ diagnosis }) => diagnosis.some(({ comparison }) => comparison.endsWith("in_zone"));
  return [
    ...towerFigures(noisy, target),
    ...(faint ? [share("ranked first with 10 dB of noise in place of 15", faint, ranksFirst)] : []),
    ...falseLeads(noisy, "with it"),
    ...falseLeads(quiet, "with none"),
    share("with it: some class's rate differs in the zone", noisy, differs),
    share("with none: some class's rate differs in the zone", quiet, differs),
  ];
}

/** Imaginary lines over real drives: as they are, then with the LTE quality lowered around one tower. */
export function realTowerFigures(logs, seeds, noiseDb = 15): Figure[] {
  const places = placesOf(logs);
  const [quiet, noisy] = [[], []];
  for (const seed of seeds) {
    const random = seededRandom(7000 + seed);
    const context = contextOf(randomLines(places, 10, random), [], { estimate_lag: false });
    const passes = new Map<string, number>();
    const { findings } = describeLoaded(logs, context, (batch) => {
      for (const tower of towersPassed(batch)) passes.set(tower, (passes.get(tower) ?? 0) + 1);
    });
    quiet.push({ findings, tower: null });
    const towers = [...passes].filter(([, count]) => count >= 3);
    if (towers.length === 0) continue;
    const [tower] = towers[Math.floor(random.uniform() * towers.length)];
    noisy.push({ tower, ...describeLoaded(logs, context, (batch) => addNoise(batch, tower, noiseDb)) });
  }
  return [...towerFigures(noisy), ...falseLeads(quiet, "with none")];
}

/** The towers that a batch came within 30 m of, in LTE. */
function towersPassed({ length, numbers, texts }) {
  const towers = new Set<string>();
  for (let row = 0; numbers.sinr_db && numbers.tower_distance_m && row < length; row++) {
    if (!(numbers.tower_distance_m[row] < 30) || texts.tech.values[texts.tech.codes[row]] !== "LTE") continue;
    towers.add(texts.tower_id.values[texts.tower_id.codes[row]]);
  }
  return towers;
}

/** As in the simulator, the added power is half as large 45 m from the tower. */
function addNoise({ numbers, texts }, tower, noiseDb) {
  const code = texts.tower_id?.values.indexOf(tower) ?? -1;
  if (code < 0 || !numbers.sinr_db) return;
  numbers.sinr_db = numbers.sinr_db.map((sinrDb, row) => {
    if (texts.tower_id.codes[row] !== code) return sinrDb;
    const added = (10 ** (noiseDb / 10) - 1) / (1 + (numbers.tower_distance_m[row] / 45) ** 4);
    return Math.max(-40, sinrDb - 10 * Math.log10(1 + added));
  });
}
