import { Locator } from "../../../src/geo/locate.js";
import { describeCampaign } from "../../analysis/description/campaigns.js";
import { contextOf } from "./campaign.js";
import { type Figure, share } from "./figures.js";
import { describeLoaded } from "./findings.js";

const lagging = (lags) => lags.filter(({ verdict }) => verdict === "lagging");
const warns = (lags) => lagging(lags).length > 0;
const finds = (lagS) => (lags) => warns(lags) && lagging(lags).every(({ lag_s }) => Math.abs(lag_s - lagS) <= 1);

async function lagsOf(seeds, options) {
  const trials = [];
  for (const seed of seeds)
    trials.push((await describeCampaign({ seed, idleDrives: 0, bothWays: true, ...options })).lags);
  return trials;
}

/** Each street of a simulated campaign is driven once each way, in different logs. */
export async function simulatedLagFigures(seeds): Promise<Figure[]> {
  const figures = [];
  for (const tech of ["GSM", "LTE"]) {
    figures.push(
      share(`${tech}, a lag of 5 s: found within 1 s`, await lagsOf(seeds, { tech, lagS: [5] }), finds(5), {
        atLeast: 90,
      }),
      share(`${tech}, no lag: a warning`, await lagsOf(seeds, { tech }), warns, { atMost: 5 }),
    );
  }
  const mixed = await lagsOf(seeds, { tech: "LTE", dedicatedDrives: 4, lagS: [0, 0, 5, 5] });
  const namesOnlyLate = (lags) => {
    const named = lagging(lags).flatMap(({ logs }) => logs);
    return finds(5)(lags) && named.length === 4 && named.every((log) => /-[34]\.csv$/.test(log));
  };
  return [...figures, share("LTE, two loggers, 0 and 5 s: just the late logs named", mixed, namesOnlyLate)];
}

/** The same logs with their positions made later by `lagS`. */
function delayed(logs, lagS) {
  return logs.map((log) => {
    const locator = new Locator(log.fixes, [], { max_gap_s: 10, nearest_fix_s: 2, lag_s: -lagS });
    const batches = log.batches.map((batch) => ({ ...batch, numbers: { ...batch.numbers } }));
    for (const batch of batches) locator.locate(batch);
    return { ...log, batches };
  });
}

export const realLags = (logs, lagS = 0) => describeLoaded(lagS === 0 ? logs : delayed(logs, lagS), contextOf([])).lags;

/** Real drives, whose own lag is unknown: each log alone, and groups of logs as they are and with 5 s added. */
export function realLagFigures(logs, groupSize): Figure[] {
  const groups = [];
  for (let first = 0; first < logs.length; first += groupSize) groups.push(logs.slice(first, first + groupSize));
  const [alone, together] = [logs.map((log) => realLags([log])), groups.map((group) => realLags(group))];
  const all = realLags(logs);
  const ownS = all.length === 1 ? (all[0].lag_s ?? 0) : 0;
  return [
    share("all logs together: a warning", [all], warns),
    share(`${groupSize} logs together: a warning`, together, warns),
    share("one log alone: a warning", alone, warns),
    share("all logs, 5 s added: found within 1 s", [realLags(logs, 5)], finds(ownS + 5)),
    share(`${groupSize} logs, 5 s added: found within 1 s`, groups, (group) => finds(ownS + 5)(realLags(group, 5))),
  ];
}
