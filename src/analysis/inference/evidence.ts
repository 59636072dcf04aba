import { type MetricName, metricsOf } from "../../domain/metrics.js";
import { seededRandom } from "../../domain/random.js";
import type { Bins } from "../bins.js";
import type { AnalysisContext } from "../context.js";
import { CorridorBlocks } from "./corridor-blocks.js";
import { type Crossings, measureCrossings } from "./crossings.js";
import { type Drive, splitDrives } from "./drives.js";
import { type Layout, layOut } from "./layout.js";
import { type SiteSums, sumSiteSlopes } from "./site-slope.js";
import { measureVisits, type Visits } from "./visits.js";

/** What one log has to say about the lines. Plain data; its indices hold for the context that it was gathered in. */
export interface Evidence {
  drives: DriveEvidence[];
}

export interface DriveEvidence extends Omit<Drive, "rows"> {
  /**
   * A random number seeded by the drive's first bin. Where a spot has more drives than are kept, those with the lowest
   * lots stay.
   */
  lot: number;
  /** The metrics that have a value anywhere on the drive. */
  measured: MetricName[];
  siteSums: SiteSums[];
  /** `crossings` and `visits` are absent where the drive came near no line. */
  crossings?: Crossings;
  visits?: Visits;
}

/** Gathers the evidence of one log. `bins` has an entry for each of its batches. */
export function gatherEvidence(bins: Bins[], context: AnalysisContext): Evidence {
  const layout = layOut(context);
  return { drives: bins.flatMap((batch) => splitDrives(batch).map((drive) => gather(batch, drive, context, layout))) };
}

function gather(bins: Bins, drive: Drive, { network, sites }: AnalysisContext, layout: Layout): DriveEvidence {
  const { rows, ...labels } = drive;
  const hasValues = (values?: Float64Array): boolean => !!values && rows.some((row) => !Number.isNaN(values[row]));
  const measured = metricsOf(drive.tech)
    .map((metric) => metric.name)
    .filter((name) => hasValues(bins.numbers[name]));
  const evidence = { ...labels, lot: drawLot(bins, rows[0]), measured, siteSums: sumSiteSlopes(bins, drive, layout) };
  if (!hasValues(bins.numbers.distance_m)) return evidence;

  const blocks = new CorridorBlocks(bins, rows, network, layout);
  return {
    ...evidence,
    crossings: measureCrossings(blocks, drive, sites, layout),
    visits: measureVisits(blocks, drive.tech, network, layout),
  };
}

function drawLot({ numbers: { time, lon, lat } }: Bins, row: number): number {
  const seed = Math.round((time?.[row] || 0) + 1e6 * (lon![row] + lat![row]));
  return seededRandom(seed % 2 ** 31).uniform();
}
