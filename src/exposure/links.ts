import type { SampleBatch } from "../domain/sample.js";
import { nullNumbers } from "../domain/table.js";
import { effectiveEbN0Of } from "../physics/gsm.js";
import { powerRatio } from "../physics/noise/receiver.js";
import type { ExposureSettings } from "./settings.js";

/**
 * Each sample's radio link, from its received level alone. Its measured RxQual and C/I stay out, since they are what
 * the expected values are compared with.
 */
export class RadioLinks {
  readonly rxLevDbm: Float64Array;
  private readonly carriersMhz: Float64Array | undefined;
  private readonly defaultMhz: number;
  private readonly atZeroDbm: number;

  constructor(batch: SampleBatch, settings: ExposureSettings) {
    this.rxLevDbm = batch.numbers.rxlev_dbm ?? nullNumbers(batch.length);
    this.carriersMhz = batch.numbers.carrier_mhz;
    this.defaultMhz = settings.carrier_mhz;
    this.atZeroDbm = effectiveEbN0Of(0, settings.noise_figure_db);
  }

  carrierMhz(row: number): number {
    return this.carriersMhz && this.carriersMhz[row] > 0 ? this.carriersMhz[row] : this.defaultMhz;
  }

  /** Gives the row's Eb/N0 in the form that `fadingBer` takes, or NaN if the row has no RxLev. */
  effectiveEbN0(row: number): number {
    return this.atZeroDbm * powerRatio(this.rxLevDbm[row]);
  }
}
