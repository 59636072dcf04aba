import { metricsOf, TECHS } from "../../domain/metrics.js";
import { compareText } from "../../domain/order.js";
import { seededRandom } from "../../domain/random.js";
import type { RoadTable } from "../road/table.js";
import { Kept } from "../sums/kept.js";
import { Sums } from "../sums/sums.js";
import { tally } from "../tally.js";
import { CorridorBlocks } from "./corridor-blocks.js";
import { measureCrossings } from "./crossings.js";
import { splitDrives } from "./drives.js";
import { layOut } from "./layout.js";
import { sumSiteSlopes } from "./site-slope.js";
import { type KeptDrive, thinDrives } from "./thin-drives.js";
import { measureVisits } from "./visits.js";

/** Multiples of this add up exactly, so their sum does not depend on the order of the logs. */
const EXACT_STEP = 2 ** -20;

export type Evidence = {
  /** The drives that came near a line. */
  drives: Kept<KeptDrive>;
  /** Over every drive, kept or not: how many `measured` each of a technology's metrics, and their `SiteSums`. */
  totals: Sums<"tech" | "metric">;
};

/** What the logs have to say about the lines. The same logs give the same evidence in any order. */
export const evidence = tally<Evidence>({
  start: ({ settings: { max_drives_per_spot: limit } }) => ({
    drives: new Kept((drives) => {
      drives.sort((a, b) => compareText(a.log, b.log));
      return limit === null ? drives : thinDrives(drives, limit);
    }),
    totals: new Sums(["tech", "metric"], [], { exact: true }),
  }),

  count({ drives, totals }, road, context) {
    const { network, sites, settings } = context;
    const layout = layOut(context);
    const exact = (sum = 0): number =>
      settings.max_drives_per_spot === null ? sum : EXACT_STEP * Math.round(sum / EXACT_STEP);
    for (const drive of splitDrives(road)) {
      const { rows, ...labels } = drive;
      const hasValues = (values?: Float64Array): boolean => !!values && rows.some((row) => !Number.isNaN(values[row]));
      const siteSums = sumSiteSlopes(road, drive, layout);
      metricsOf(drive.tech).forEach(({ name }, metric) => {
        const [squares, products] = [exact(siteSums[metric]?.squares), exact(siteSums[metric]?.products)];
        const measured = Number(hasValues(road.numbers[name]));
        totals.addAt({ tech: TECHS.indexOf(drive.tech), metric }, { measured, squares, products });
      });
      if (!hasValues(road.numbers.distance_m)) continue;

      const blocks = new CorridorBlocks(road, rows, network, layout);
      const crossings = measureCrossings(blocks, drive, sites, layout);
      const visits = measureVisits(blocks, drive.tech, network, layout);
      drives.add([{ log: road.log, ...labels, lot: drawLot(road, rows[0]), crossings, visits }]);
    }
  },
});

function drawLot({ numbers: { time, lon, lat } }: RoadTable, row: number): number {
  const seed = Math.round((time?.[row] || 0) + 1e6 * (lon![row] + lat![row]));
  return seededRandom(seed % 2 ** 31).uniform();
}
