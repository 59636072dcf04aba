import { intervalOf } from "../../domain/bands.js";
import type { SampleBatch } from "../../domain/sample.js";
import { numbersOf } from "../../domain/table.js";
import type { AnalysisSettings } from "../settings.js";
import { Odometer } from "./odometer.js";

export type BinSettings = Pick<AnalysisSettings, "bin_m" | "bands_m" | "zone_m">;

/** How far one handset has come, and the bins that are open in its odometer's current step. */
interface Handset {
  odometer: Odometer;
  openBins: number[];
  /** How many entries of `openBins` are in use. */
  open: number;
  samples: number;
}

/** Where a batch's rows went. `firstRows` has an entry for each bin that the batch began, and the others for each row. */
export interface Binned {
  /** -1 for a row with no position, here and in `band`. */
  binOf: Int32Array;
  band: Int32Array;
  inZone: Int8Array;
  firstRows: Int32Array;
  step: Float64Array;
  odometerM: Float64Array;
}

/** Puts a log's samples into bins. A bin stays open from one batch to the next. */
export class Binner {
  count = 0;
  /** These arrays have an entry for each bin. `kind` is one number for its mode, band and side of the zone's edge. */
  readonly bins: Record<"connection" | "kind" | "samples" | "band", Int32Array> & { lengthM: Float64Array };
  private readonly handsets: Handset[] = [];

  constructor(
    capacity: number,
    private readonly settings: BinSettings,
  ) {
    const [connection, kind, samples, band] = Array.from({ length: 4 }, () => new Int32Array(capacity));
    this.bins = { connection, kind, samples, band, lengthM: new Float64Array(capacity) };
  }

  /** `connection` and `mode` number each row's over the whole log, and `handsetOf` gives each connection's handset. */
  add(batch: SampleBatch, connection: Int32Array, mode: Int32Array, handsetOf: readonly number[]): Binned {
    const { length } = batch;
    const handsets = handsetOf.map((index) => {
      return (this.handsets[index] ??= {
        odometer: new Odometer(this.settings.bin_m),
        openBins: [],
        open: 0,
        samples: 0,
      });
    });
    const [binOf, band, firstRows] = [0, 1, 2].map(() => new Int32Array(length));
    const [step, odometerM] = [0, 1].map(() => new Float64Array(length));
    const binned = { binOf, band, firstRows, step, odometerM, inZone: new Int8Array(length) };
    const firstBin = this.count;
    const columns = (["time", "lon", "lat", "speed_kmh", "distance_m"] as const).map((name) => numbersOf(batch, name));
    this.follow(columns, connection, mode, handsets, binned);
    return { ...binned, firstRows: firstRows.subarray(0, this.count - firstBin) };
  }

  /** Gives the bins that are still open their lengths. */
  finish(): void {
    for (const handset of this.handsets) this.closeStep(handset, handset.odometer.openStepM);
  }

  private follow(
    [time, lon, lat, speedKmh, distanceM]: Float64Array[],
    connectionOf: Int32Array,
    modeOf: Int32Array,
    handsets: Handset[],
    { binOf, band, inZone, firstRows, step, odometerM }: Binned,
  ): void {
    const { bins, count: firstBin } = this;
    const { bands_m: edgesM, zone_m: zoneM } = this.settings;
    for (let row = 0; row < lon.length; row++) {
      if (Number.isNaN(lon[row])) {
        binOf[row] = band[row] = -1;
        step[row] = odometerM[row] = NaN;
        continue;
      }
      const connection = connectionOf[row];
      const handset = handsets[connection];
      const { odometer, openBins } = handset;
      if (odometer.advance(time[row], lon[row], lat[row], speedKmh[row])) this.closeStep(handset, odometer.lastStepM);
      step[row] = odometer.step;
      odometerM[row] = odometer.closedM + odometer.openStepM;
      band[row] = intervalOf(distanceM[row], edgesM);
      inZone[row] = distanceM[row] < zoneM ? 1 : 0;

      const kind = 2 * (modeOf[row] * (edgesM.length + 1) + band[row]) + inZone[row];
      let at = 0;
      while (at < handset.open && (bins.kind[openBins[at]] !== kind || bins.connection[openBins[at]] !== connection))
        at++;
      if (at === handset.open) {
        const bin = (openBins[handset.open++] = this.count++);
        firstRows[bin - firstBin] = row;
        bins.connection[bin] = connection;
        bins.kind[bin] = kind;
        bins.band[bin] = band[row];
      }
      bins.samples[(binOf[row] = openBins[at])]++;
      handset.samples++;
    }
  }

  /** Shares a step's length among its bins by their samples. */
  private closeStep(handset: Handset, stepM: number): void {
    for (let index = 0; index < handset.open; index++) {
      const bin = handset.openBins[index];
      this.bins.lengthM[bin] = (stepM * this.bins.samples[bin]) / handset.samples;
    }
    handset.open = handset.samples = 0;
  }
}
