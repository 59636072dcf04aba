import { seededRandom } from "../../../src/domain/random.js";
import { falseAlarms, type Figure, MAX_FALSE_ALARMS, share } from "./figures.js";
import { warnsOfSites } from "./hidden-causes.js";
import { layLines } from "./planted.js";
import { placesOf, randomLines } from "./random-lines.js";

const LINES = 10;
const LOSS_DB = 6;
const REACH_M = 150;

/** Each trial lays random lines over all the logs, and analyses them as they are and with a wide loss planted. */
export function layWideLosses(logs, seeds: number[]) {
  const places = placesOf(logs.map((road) => ({ batches: [road] })));
  return seeds.map((seed) => {
    const analyse = layLines(logs, randomLines(places, LINES, seededRandom(seed)));
    const [plain, planted] = [analyse(), analyse(LOSS_DB, REACH_M)].map(summarise);
    return { plain, planted };
  });
}

function summarise({ headline, effects, reach, quality_effects: quality, warnings }) {
  return { headline, effects, reach, quality, warnings };
}

export function wideLossFigures(trials): Figure[] {
  const [plain, planted] = [trials.map((trial) => trial.plain), trials.map((trial) => trial.planted)];
  const part = (key) => plain.flatMap((result) => result[key]);
  const loss = `${LOSS_DB} dB out to ${REACH_M} m`;
  const farther = part("reach").filter(({ reference_from_m: fromM }) => fromM >= REACH_M);
  return [
    share(`${loss}: headline degraded`, planted, ({ headline }) => headline.verdict === "degraded", { atLeast: 85 }),
    share(`${loss}: by the usual reference alone`, planted, ({ effects }) =>
      effects.some((effect) => effect.adjusted_verdict === "degraded"),
    ),
    falseAlarms("headline", part("headline"), MAX_FALSE_ALARMS),
    falseAlarms("every metric", part("effects"), MAX_FALSE_ALARMS),
    falseAlarms("farther references", farther, MAX_FALSE_ALARMS),
    falseAlarms("quality at equal level", part("quality"), MAX_FALSE_ALARMS),
    share("no loss, yet a warning names --sites", plain, warnsOfSites),
  ];
}
