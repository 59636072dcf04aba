/**
 * Measures how often the analysis is wrong where the truth is known. Exits with 1 if a target is missed.
 *
 *   npm run calibrate -- [PART...] [--first-seed N] [--trials N] [--keep FOLDER]
 */
import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { parseArgs } from "node:util";
import { hasShared } from "../support/shared.js";
import { realTowerFigures, simulatedTowerFigures } from "./calibration/findings.js";
import { realLagFigures, simulatedLagFigures } from "./calibration/lag.js";
import { type Figure, formatFigure, isMissed, seedsFrom } from "./calibration/figures.js";
import { layOneLine, oneLineFigures } from "./calibration/few-stretches.js";
import { causeFigures, driveSimulated, mastFigures } from "./calibration/hidden-causes.js";
import { NIGHTLY_DRIVES, nightlyFigures } from "./calibration/nights.js";
import { binOnce } from "./calibration/planted.js";
import { lineAcross, lineBeside } from "./calibration/random-lines.js";
import {
  briefFigures,
  corkFigures,
  layRandomLines,
  loadCork,
  loadUsWest,
  OTHER_DRIVES,
  SMALL_SCALE,
} from "./calibration/real-drives.js";
import { driveFarFromSites, driveSparkingTowers, farFigures, sparkFigures } from "./calibration/simulated.js";
import { driveStreetGrids, GRID_ARGUMENTS, lossFigures, noEffectFigures } from "./calibration/street-grid.js";
import { layWideLosses, wideLossFigures } from "./calibration/wide-loss.js";

const { values: options, positionals } = parseArgs({
  allowPositionals: true,
  options: { "first-seed": { type: "string", default: "1" }, trials: { type: "string" }, keep: { type: "string" } },
});
const seeds = (count) => seedsFrom(Number(options["first-seed"]), Number(options.trials ?? count));
const missed: Figure[] = [];

function print(title, figures: Figure[]) {
  console.log([title, ...figures.map(formatFigure), ""].join("\n"));
  missed.push(...figures.filter(isMissed));
}

/** With the least share of trials in which a loss at one line must be found, across the road and beside it. */
const REAL_DRIVES = [
  { name: "Cork", load: loadCork, across: {}, beside: {} },
  { name: "us-west", load: loadUsWest, across: { atLeast: 70 }, beside: { atLeast: 50 } },
];

/** FER hardly moves until errors come in bursts, so its rise under noise is reported with no target. */
const NOISE_FOUND = { rxqual: { atLeast: 80 }, ci_db: { atLeast: 80 } };
const FADE_NOT_MISTAKEN = { rxqual: { atMost: 10 }, ci_db: { atMost: 10 }, fer_pct: { atMost: 10 } };

const PARTS = {
  async cork() {
    const logs = await loadCork();
    print("Real drives in Cork, 3 random lines", corkFigures(layRandomLines(logs, 3, seeds(400))));
    print("Real drives in Cork, 10 random lines", corkFigures(layRandomLines(logs, 10, seeds(400)), { atLeast: 90 }));
  },
  async cities() {
    for (const [name, load] of Object.entries(OTHER_DRIVES)) {
      const logs = await load();
      print(`Real drives, 10 random lines: ${name}`, [
        ...briefFigures(layRandomLines(logs, 10, seeds(400)), "default settings"),
        ...briefFigures(layRandomLines(logs, 10, seeds(400), SMALL_SCALE), "20 m zone"),
      ]);
    }
  },
  async one() {
    for (const { name, load, across, beside } of REAL_DRIVES) {
      const logs = binOnce(await load());
      print(`${name}: one drive, one line across it`, oneLineFigures(layOneLine(logs, lineAcross, seeds(600)), across));
      print(`${name}: one drive, a line beside it`, oneLineFigures(layOneLine(logs, lineBeside, seeds(600)), beside));
      const trials = layOneLine(logs, lineAcross, seeds(100), { wholeCampaign: true });
      print(`${name}: all drives, one line across them`, oneLineFigures(trials));
    }
  },
  async wide() {
    for (const { name, load } of REAL_DRIVES) {
      print(`${name}: 10 random lines, a wide loss`, wideLossFigures(layWideLosses(binOnce(await load()), seeds(200))));
    }
  },
  async grid(folder) {
    const title = `Synthetic: make-campaign.mjs ${GRID_ARGUMENTS}`;
    const drive = (lossDb) => driveStreetGrids(lossDb, seeds(200), options.keep ?? folder, options.keep !== undefined);
    print(title, noEffectFigures(await drive(0)));
    print(`${title} --effect 3`, lossFigures(await drive(3), 3));
  },
  async far(folder) {
    print(
      "Synthetic: a line that merely runs far from the sites",
      farFigures(await driveFarFromSites(seeds(200), folder)),
    );
  },
  async cause(folder) {
    const drive = (planted) => driveSimulated(planted, seeds(100), folder);
    print("Synthetic: 6 dB of noise", causeFigures(await drive({ noiseDb: 6 }), "interference", NOISE_FOUND));
    print("Synthetic: 6 dB of fading", causeFigures(await drive({ lossDb: 6 }), "fading", FADE_NOT_MISTAKEN));
  },
  async masts(folder) {
    const trials = await driveSimulated({ lossDb: 6, sites: "at_crossings" }, seeds(100), folder);
    print("Synthetic: masts at the crossings, 6 dB, no table of sites", mastFigures(trials));
  },
  async spark(folder) {
    print("Synthetic: one sparking tower", sparkFigures(await driveSparkingTowers(seeds(60), folder)));
  },
  async findings() {
    // The rules were chosen on other seeds than these.
    const fresh = seeds(100).map((seed) => seed + 100);
    print("Synthetic: findings in GSM", await simulatedTowerFigures("GSM", fresh, { atLeast: 95 }));
    print("Synthetic: findings in LTE", await simulatedTowerFigures("LTE", fresh, { atLeast: 90 }));
    if (hasShared) print("Cork: findings on 10 random lines", realTowerFigures(await loadCork(), seeds(60)));
  },
  async lag() {
    print("Synthetic: positions that lag", await simulatedLagFigures(seeds(100)));
    if (!hasShared) return;
    print("Cork: lag", realLagFigures(await loadCork(), 20));
    print("us-west: lag", realLagFigures(await loadUsWest(), 3));
  },
  async nights(folder) {
    for (const [name, load] of Object.entries(NIGHTLY_DRIVES))
      print(`60 nights, 10 random lines: ${name}`, nightlyFigures(await load(folder), seeds(200)));
  },
};
const NEED_SHARED = ["cork", "cities", "one", "wide", "grid", "nights"];

const names = positionals.length > 0 ? positionals : Object.keys(PARTS);
if (
  !names.every((name) => Object.hasOwn(PARTS, name)) ||
  !/^\d+$/.test(options["first-seed"]) ||
  !/^[1-9]\d*$/.test(options.trials ?? "1")
) {
  console.error(
    `Give any of the parts ${Object.keys(PARTS).join(", ")}, and whole numbers for --first-seed and --trials.`,
  );
  process.exit(2);
}

const skipped = names.filter((name) => !hasShared && NEED_SHARED.includes(name));
const folder = mkdtempSync(join(tmpdir(), "driveline-calibrate-"));
try {
  for (const name of names) if (!skipped.includes(name)) await PARTS[name](folder);
} finally {
  rmSync(folder, { recursive: true });
}
if (skipped.length > 0) {
  console.log(`Skipped ${skipped.join(", ")}: the outside data was not found. Set DRIVELINE_SHARED to its folder.`);
}
console.log(missed.length === 0 ? "Every target that was measured is met." : `Targets missed: ${missed.length}.`);
process.exitCode = missed.length === 0 ? 0 : 1;
