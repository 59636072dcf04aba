import type { SampleBatch } from "../../domain/sample.js";
import { numbersOf } from "../../domain/table.js";
import type { PlacingStats } from "./results.js";

/** Counts the samples that got a position, a line and a site, for a log's warnings and its row of `logs`. */
export class PlacingCounter {
  private placed = 0;
  private located = 0;
  private nearALine = 0;
  private withSite = 0;
  private firstPosition: PlacingStats["firstPosition"] = null;
  private ambiguous: PlacingStats["ambiguous"];

  add(batch: SampleBatch): void {
    const [lon, lat] = [numbersOf(batch, "lon"), numbersOf(batch, "lat")];
    this.placed += batch.length;
    this.located += countNumbers(lon);
    this.nearALine += countNumbers(batch.numbers.distance_m);
    this.withSite += countNumbers(batch.numbers.site_distance_m);
    const row = this.firstPosition ? -1 : lon.findIndex((value) => !Number.isNaN(value));
    if (row >= 0) this.firstPosition = [lon[row], lat[row]];
  }

  addAmbiguous(cell: string): void {
    (this.ambiguous ??= { samples: 0, cell }).samples++;
  }

  finish(samplesRead: number, conflicts: number): PlacingStats {
    const counts = {
      outside_days: samplesRead - this.placed,
      without_position: this.placed - this.located,
      near_a_line: this.nearALine,
      with_site: this.withSite,
    };
    return { counts, conflicts, firstPosition: this.firstPosition, ambiguous: this.ambiguous };
  }
}

function countNumbers(values: Float64Array = new Float64Array(0)): number {
  let count = 0;
  for (let row = 0; row < values.length; row++) if (!Number.isNaN(values[row])) count++;
  return count;
}
