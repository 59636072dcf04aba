import { metricNamed } from "../../../src/domain/metrics.js";
import { seededRandom } from "../../../src/domain/random.js";
import { falseAlarms, type Figure, hasVerdict, MAX_FALSE_ALARMS, share } from "./figures.js";
import { layLines } from "./planted.js";
import { routeOf } from "./random-lines.js";

const LOSS_DB = 15;

/**
 * Each trial draws one log and lays one line with `layLine`, then analyses it as it is and with a loss planted.
 * With `wholeCampaign`, the other logs are analysed with it.
 */
export function layOneLine(logs, layLine, seeds: number[], { wholeCampaign = false } = {}) {
  const routes = logs.map(routeOf);
  return seeds.map((seed) => {
    const random = seededRandom(seed);
    for (;;) {
      const index = Math.floor(random.uniform() * logs.length);
      const line = routes[index].length > 0 && layLine(routes[index], random);
      if (!line) continue;
      const analyse = layLines(wholeCampaign ? logs : [logs[index]], [line]);
      return { plain: summarise(analyse()), planted: summarise(analyse(LOSS_DB)) };
    }
  });
}

/** `level` is the received level with the most crossings, since a drive may use several technologies. */
function summarise({ headline, effects }) {
  const levels = effects.filter(({ metric }) => metricNamed(metric).kind === "level");
  return { headline, effects, levels, level: levels.toSorted((a, b) => b.crossings - a.crossings)[0] };
}

export function oneLineFigures(trials, foundTarget = {}): Figure[] {
  const [plain, planted] = [trials.map((trial) => trial.plain), trials.map((trial) => trial.planted)];
  const part = (key) => plain.flatMap((result) => result[key]);
  return [
    share("a verdict on the level", part("level"), hasVerdict, { atLeast: 85 }),
    share("verdicts that rest on placebos", part("level").filter(hasVerdict), ({ basis }) => basis === "placebos"),
    falseAlarms("received levels", part("levels"), MAX_FALSE_ALARMS),
    falseAlarms("every metric", part("effects"), MAX_FALSE_ALARMS),
    falseAlarms("headline", part("headline"), MAX_FALSE_ALARMS),
    share(`${LOSS_DB} dB found in the level`, planted, ({ level }) => level.verdict === "degraded", foundTarget),
    share(`${LOSS_DB} dB found by the headline`, planted, ({ headline }) => headline.verdict === "degraded"),
  ];
}
