import { type Tech, TECHS } from "../../domain/metrics.js";
import type { SampleBatch } from "../../domain/sample.js";
import { codesAt, numbersOf, type TextVector } from "../../domain/table.js";
import { Keys } from "../sums/keys.js";
import { isOtherPlace, isSilence } from "./breaks.js";
import type { Connection } from "./table.js";

/** A connection, and the position of its last sample: NaN where that had none. */
type OpenConnection = Omit<Connection, "bins"> & { lon: number; lat: number };

/** Sorts a log's samples by handset, operator and technology, and follows which cell served each. */
export class Connections {
  private readonly keys = new Keys([], ["device", "operator", "tech"]);
  private readonly handsets = new Keys([], ["device"]);
  private readonly all: OpenConnection[] = [];

  get handsetCount(): number {
    return this.handsets.length;
  }

  /** Gives each row's connection, its handset, and its index into `TECHS`. */
  add(batch: SampleBatch): Record<"connection" | "handset" | "tech", Int32Array> {
    const { device, operator, tech, cell } = batch.texts;
    const connection = this.keys.rowsOf(batch.length, { device, operator, tech });
    while (this.all.length < this.keys.length) {
      const key = this.keys.keyOf(this.all.length);
      this.all.push({ ...key, tech: TECHS.indexOf(key.tech as Tech), stays: [], lon: NaN, lat: NaN });
    }
    const [time, lon, lat] = (["time", "lon", "lat"] as const).map((name) => numbersOf(batch, name));
    extendStays(this.all, connection, cell, time, lon, lat);

    const byRow = (numberOf: (own: OpenConnection) => number): Int32Array =>
      codesAt(Int32Array.from(this.all, numberOf), connection);
    return { connection, handset: byRow((own) => this.handsets.rowOf(own)), tech: byRow((own) => own.tech) };
  }

  /** `connectionOf` gives each bin's connection. */
  finish(connectionOf: Int32Array): Connection[] {
    const counts = new Int32Array(this.all.length);
    for (let bin = 0; bin < connectionOf.length; bin++) counts[connectionOf[bin]]++;
    const bins = Array.from(counts, (count) => new Int32Array(count));
    for (let bin = connectionOf.length - 1; bin >= 0; bin--) bins[connectionOf[bin]][--counts[connectionOf[bin]]] = bin;
    return this.all.map(({ device, operator, tech, stays }, index) => {
      return { device, operator, tech, bins: bins[index], stays: stays.sort((a, b) => a.firstMs - b.firstMs) };
    });
  }
}

/** A sample that names no cell, such as a report of quality alone, prolongs the stay that it falls in. */
function extendStays(
  all: OpenConnection[],
  connectionOf: Int32Array,
  cells: TextVector | undefined,
  time: Float64Array,
  lon: Float64Array,
  lat: Float64Array,
): void {
  for (let row = 0; row < connectionOf.length; row++) {
    const own = all[connectionOf[row]];
    const stay = own.stays.length > 0 ? own.stays[own.stays.length - 1] : undefined;
    const cell = cells && cells.codes[row] >= 0 ? cells.values[cells.codes[row]] : null;
    const samples = cell === null ? 0 : 1;
    const isSoon = stay !== undefined && !isSilence(time[row] - stay.lastMs);
    if (isSoon && (cell === null || cell === stay.cell)) {
      stay.lastMs = time[row];
      stay.samples += samples;
    } else {
      const follows = isSoon && !isOtherPlace(lon[row] - own.lon, lat[row] - own.lat);
      own.stays.push({ cell, firstMs: time[row], lastMs: time[row], samples, follows });
    }
    own.lon = lon[row];
    own.lat = lat[row];
  }
}
