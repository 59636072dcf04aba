import { intervalOf } from "../../domain/bands.js";
import type { SampleBatch } from "../../domain/sample.js";
import { nullNumbers, numbersOf } from "../../domain/table.js";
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

/** What sets a batch's rows apart, each numbered over the whole log. */
type Labels = Record<"handset" | "connection" | "mode", Int32Array>;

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
  /** These arrays have an entry for each bin. */
  readonly bins: Record<keyof Labels | "samples" | "band" | "inZone", Int32Array> & { lengthM: Float64Array };
  private readonly handsets: Handset[] = [];

  constructor(
    capacity: number,
    private readonly settings: BinSettings,
  ) {
    const [handset, connection, mode, samples, band, inZone] = Array.from(
      { length: 6 },
      () => new Int32Array(capacity),
    );
    this.bins = { handset, connection, mode, samples, band, inZone, lengthM: new Float64Array(capacity) };
  }

  add(batch: SampleBatch, labels: Labels, handsetCount: number): Binned {
    const { length } = batch;
    while (this.handsets.length < handsetCount) {
      this.handsets.push({ odometer: new Odometer(this.settings.bin_m), openBins: [], open: 0, samples: 0 });
    }
    const binned: Binned = {
      binOf: new Int32Array(length).fill(-1),
      band: new Int32Array(length).fill(-1),
      inZone: new Int8Array(length),
      firstRows: new Int32Array(length),
      step: nullNumbers(length),
      odometerM: nullNumbers(length),
    };
    const firstBin = this.count;
    const columns = (["time", "lon", "lat", "speed_kmh", "distance_m"] as const).map((name) => numbersOf(batch, name));
    this.follow(columns, labels, binned);
    return { ...binned, firstRows: binned.firstRows.subarray(0, this.count - firstBin) };
  }

  /** Gives the bins that are still open their lengths. */
  finish(): void {
    for (const handset of this.handsets) this.closeStep(handset, handset.odometer.openStepM);
  }

  private follow([time, lon, lat, speedKmh, distanceM]: Float64Array[], labels: Labels, binned: Binned): void {
    const { bins, count: firstBin } = this;
    const { bands_m: edgesM, zone_m: zoneM } = this.settings;
    for (let row = 0; row < lon.length; row++) {
      if (Number.isNaN(lon[row])) continue;
      const handset = this.handsets[labels.handset[row]];
      const { odometer } = handset;
      if (odometer.advance(time[row], lon[row], lat[row], speedKmh[row])) this.closeStep(handset, odometer.lastStepM);
      binned.step[row] = odometer.step;
      binned.odometerM[row] = odometer.closedM + odometer.openStepM;

      const band = (binned.band[row] = intervalOf(distanceM[row], edgesM));
      const inZone = (binned.inZone[row] = distanceM[row] < zoneM ? 1 : 0);
      let bin = -1;
      for (let index = 0; index < handset.open; index++) {
        const open = handset.openBins[index];
        const isSameGround = bins.band[open] === band && bins.inZone[open] === inZone;
        if (isSameGround && bins.connection[open] === labels.connection[row] && bins.mode[open] === labels.mode[row])
          bin = open;
      }
      if (bin < 0) {
        handset.openBins[handset.open++] = bin = this.count++;
        binned.firstRows[bin - firstBin] = row;
        bins.handset[bin] = labels.handset[row];
        bins.connection[bin] = labels.connection[row];
        bins.mode[bin] = labels.mode[row];
        bins.band[bin] = band;
        bins.inZone[bin] = inZone;
      }
      binned.binOf[row] = bin;
      bins.samples[bin]++;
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
