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
  private readonly devices = new Keys([], ["device"]);
  private readonly all: OpenConnection[] = [];
  /** Each connection's handset. */
  readonly handsets: number[] = [];

  /** Gives each row's connection, and its index into `TECHS`. */
  add(batch: SampleBatch): Record<"connection" | "tech", Int32Array> {
    const { device, operator, tech, cell } = batch.texts;
    const connection = this.keys.rowsOf(batch.length, { device, operator, tech });
    while (this.all.length < this.keys.length) {
      const key = this.keys.keyOf(this.all.length);
      this.handsets.push(this.devices.rowOf(key));
      this.all.push({ ...key, tech: TECHS.indexOf(key.tech as Tech), stays: [], lon: NaN, lat: NaN });
    }
    const [time, lon, lat] = (["time", "lon", "lat"] as const).map((name) => numbersOf(batch, name));
    const cells = cell ?? { codes: new Int32Array(batch.length).fill(-1), values: [] };
    extendStays(this.all, connection, cells, time, lon, lat);
    return {
      connection,
      tech: codesAt(
        Int32Array.from(this.all, (own) => own.tech),
        connection,
      ),
    };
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
  { codes, values }: TextVector,
  time: Float64Array,
  lon: Float64Array,
  lat: Float64Array,
): void {
  for (let first = 0, end = 1; first < codes.length; first = end++) {
    // Rows that follow on with the same cell are taken together.
    for (; end < codes.length && connectionOf[end] === connectionOf[first]; end++) {
      if (codes[end] !== codes[first] || isSilence(time[end] - time[end - 1])) break;
    }
    const own = all[connectionOf[first]];
    const stay = own.stays.at(-1);
    const cell = codes[first] < 0 ? null : values[codes[first]];
    const samples = cell === null ? 0 : end - first;
    const isSoon = stay !== undefined && !isSilence(time[first] - stay.lastMs);
    if (isSoon && (cell === null || cell === stay.cell)) {
      stay.lastMs = time[end - 1];
      stay.samples += samples;
    } else {
      const follows = isSoon && !isOtherPlace(lon[first] - own.lon, lat[first] - own.lat);
      own.stays.push({ cell, firstMs: time[first], lastMs: time[end - 1], samples, follows });
    }
    own.lon = lon[end - 1];
    own.lat = lat[end - 1];
  }
}
