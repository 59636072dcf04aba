import { compareText } from "../../domain/order.js";
import { round } from "../../domain/round.js";
import { toLonLat } from "../../geo/ellipsoid.js";
import type { Network } from "../../geo/network.js";
import type { CrossingSet, CrossingValues } from "./crossing-set.js";
import type { KeptDrive } from "./thin-drives.js";
import type { CrossingRow, Inference, StretchRow, Subject } from "./result.js";

/** About a metre, which is as finely as a crossing's position is kept. */
const DEGREE_DECIMALS = 5;
/** Enough for sums over these rows to give back an estimate to its last published digit. */
const CONTRAST_DECIMALS = 6;
const WEIGHT_DECIMALS = 10;

type Origin = Pick<CrossingRow, "line_id" | "lon" | "lat" | "log" | "time" | "operator" | "mode">;

/** Lists the crossings and stretches behind each effect of one technology. */
export class Contributions {
  private readonly origins: Origin[] = [];
  /** The rows of each stretch, from the earliest to the latest. */
  private readonly rowsByStretch: number[][];

  /** `real` holds the crossings of `drives` in their order. */
  constructor(
    drives: readonly KeptDrive[],
    private readonly real: CrossingSet,
    { lines }: Network,
  ) {
    for (const { log, operator, mode, crossings } of drives) {
      crossings?.line.forEach((line, index) => {
        const position = positionAt(real.xyz, this.origins.length);
        const timeMs = crossings.timeMs[index];
        const time = Number.isNaN(timeMs) ? null : new Date(Math.round(timeMs)).toISOString();
        this.origins.push({ line_id: lines[line].id, ...position, log, time, operator, mode });
      });
    }
    const { spots, stretches } = real;
    this.rowsByStretch = Array.from({ length: stretches.count }, () => []);
    const byTime = [...this.origins.keys()].sort((a, b) =>
      compareText(this.origins[a].time ?? "", this.origins[b].time ?? ""),
    );
    for (const row of byTime) this.rowsByStretch[stretches.clusterOf[spots.clusterOf[row]]].push(row);
  }

  list({ tech, metric }: Subject, { values, shares }: CrossingValues): Pick<Inference, "stretches" | "crossings"> {
    const stretches: StretchRow[] = [];
    const crossings: CrossingRow[] = [];
    this.rowsByStretch.forEach((allRows, index) => {
      const rows = allRows.filter((row) => shares[row] > 0);
      if (rows.length === 0) return;
      const stretch = index + 1;
      let [sum, total, heaviest] = [0, 0, rows[0]];
      for (const row of rows) {
        const { line_id, lon, lat, log, time, operator, mode } = this.origins[row];
        const [contrast, weight] = [round(values[row], CONTRAST_DECIMALS), round(shares[row], WEIGHT_DECIMALS)];
        crossings.push({ tech, metric, stretch, line_id, lon, lat, contrast, weight, log, time, operator, mode });
        sum += shares[row] * values[row];
        total += shares[row];
        if (shares[row] > shares[heaviest]) heaviest = row;
      }
      const { lon, lat } = positionAt(this.real.stretches.centres, index);
      stretches.push({
        tech,
        metric,
        stretch,
        line_id: this.origins[heaviest].line_id,
        lon,
        lat,
        contrast: round(sum / total, CONTRAST_DECIMALS),
        weight: round(total, WEIGHT_DECIMALS),
        crossings: rows.length,
        logs: new Set(rows.map((row) => this.origins[row].log)).size,
        first_time: this.origins[rows[0]].time,
        last_time: this.origins[rows.at(-1)!].time,
      });
    });
    return { stretches, crossings };
  }
}

function positionAt(xyz: Float64Array, point: number): { lon: number; lat: number } {
  const [lon, lat] = toLonLat(xyz[3 * point], xyz[3 * point + 1], xyz[3 * point + 2]);
  return { lon: round(lon, DEGREE_DECIMALS), lat: round(lat, DEGREE_DECIMALS) };
}
