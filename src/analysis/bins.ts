import { intervalOf } from "../domain/bands.js";
import { expectedColumn, MECHANISMS, PERTURBATIONS } from "../domain/mechanisms.js";
import { METRICS } from "../domain/metrics.js";
import type { NumberColumn, SampleBatch, TextColumn } from "../domain/sample.js";
import { numbersOf, textFromIndices, type TextVector } from "../domain/table.js";
import type { AnalysisSettings } from "./settings.js";
import { Odometer } from "./odometer.js";

/**
 * A log's located samples, averaged over short lengths of road so that a waiting car does not outweigh the route.
 * A bin holds one device, technology, operator, mode and band, on one side of the zone's edge. The metrics, the
 * fields, the expected changes, `distance_m` and `position_error_m` are means over the samples that have them. Radio
 * detail and speed are dropped, and every other column is that of the bin's first sample. Bins come in the order in
 * which they were entered.
 */
export interface Bins extends SampleBatch {
  /** How many samples each bin holds. */
  samples: Int32Array;
  /** The length of road that each bin stands for. One device's bins add up to the distance that it drove. */
  lengthM: Float64Array;
  /** Each bin's distance band, as an index into the band names. */
  band: Uint8Array;
}

type BinSettings = Pick<AnalysisSettings, "bin_m" | "bands_m" | "zone_m">;

const AVERAGED = new Set<string>([
  ...METRICS.map((metric) => metric.name),
  ...MECHANISMS.flatMap(({ name }) => PERTURBATIONS.map((perturbation) => expectedColumn(name, perturbation.name))),
  "distance_m",
  "position_error_m",
  "e_v_per_m",
  "b_ut",
]);

/** These columns are of no use once samples are binned. */
const DROPPED = new Set<string>([
  "rxlev_full_dbm",
  "rxqual_full",
  "fer_full_pct",
  "umts_fer_pct",
  "ms_power_level",
  "timing_advance",
  "speed_kmh",
  "area_code",
  "channel",
  "carrier_mhz",
  "log",
]);

/** `binOf` gives each row's bin, or -1 for a row with no position. The other arrays have an entry for each bin. */
interface Grouping {
  binOf: Int32Array;
  firstRow: Int32Array;
  samples: Int32Array;
  lengthM: Float64Array;
  band: Uint8Array;
}

/** Bins one batch of a log. A bin never runs on into the next batch. */
export function binSamples(batch: SampleBatch, settings: BinSettings): Bins {
  const grouping = groupRows(batch, settings);
  const { firstRow, samples, lengthM, band } = grouping;
  const bins: Bins = { length: firstRow.length, numbers: {}, texts: {}, samples, lengthM, band };
  const missingCounts = new Int32Array(bins.length);
  const means = new Map<Float64Array, Float64Array>();
  for (const [name, values] of Object.entries(batch.numbers) as [NumberColumn, Float64Array][]) {
    if (DROPPED.has(name)) continue;
    if (AVERAGED.has(name) && !means.has(values)) means.set(values, meansOf(values, grouping, missingCounts));
    bins.numbers[name] = AVERAGED.has(name) ? means.get(values) : pick(values, firstRow, new Float64Array(bins.length));
  }
  for (const [name, { codes, values }] of Object.entries(batch.texts) as [TextColumn, TextVector][]) {
    if (DROPPED.has(name)) continue;
    bins.texts[name] = textFromIndices(pick(codes, firstRow, new Int32Array(bins.length)), (code) => values[code]);
  }
  return bins;
}

/** The columns that decide a sample's bin. Each has an entry for each row. */
interface Route {
  lon: Float64Array;
  lat: Float64Array;
  time: Float64Array;
  speedKmh: Float64Array;
  distanceM: Float64Array;
  labels: Int32Array;
  devices: Int32Array;
}

/** How far one handset has come, and the bins that are open in its odometer's current step. */
interface Handset {
  odometer: Odometer;
  openBins: number[];
  /** How many entries of `openBins` are in use. */
  open: number;
  samples: number;
}

function groupRows(batch: SampleBatch, settings: BinSettings): Grouping {
  const { length, texts } = batch;
  const route: Route = {
    lon: numbersOf(batch, "lon"),
    lat: numbersOf(batch, "lat"),
    time: numbersOf(batch, "time"),
    speedKmh: numbersOf(batch, "speed_kmh"),
    distanceM: numbersOf(batch, "distance_m"),
    labels: labelRows(batch),
    devices: texts.device?.codes ?? new Int32Array(length).fill(-1),
  };
  const grouping: Grouping = {
    binOf: new Int32Array(length).fill(-1),
    firstRow: new Int32Array(length),
    samples: new Int32Array(length),
    lengthM: new Float64Array(length),
    band: new Uint8Array(length),
  };
  const handsets: Handset[] = [];
  while (handsets.length <= (texts.device?.values.length ?? 0)) {
    handsets.push({ odometer: new Odometer(settings.bin_m), openBins: [], open: 0, samples: 0 });
  }
  const count = followRoute(route, handsets, settings.bands_m, settings.zone_m, grouping);

  const { binOf, firstRow, samples, lengthM, band } = grouping;
  for (const handset of handsets) closeStep(handset, handset.odometer.openStepM, samples, lengthM);
  return {
    binOf,
    firstRow: firstRow.subarray(0, count),
    samples: samples.slice(0, count),
    lengthM: lengthM.slice(0, count),
    band: band.slice(0, count),
  };
}

/** Puts each row in its bin. Gives the number of bins. */
function followRoute(route: Route, handsets: Handset[], edgesM: number[], zoneM: number, grouping: Grouping): number {
  let count = 0;
  for (let row = 0; row < route.lon.length; row++) {
    const { lon, distanceM, labels } = route;
    const { firstRow, band, samples } = grouping;
    if (Number.isNaN(lon[row])) continue;
    const handset = handsets[route.devices[row] + 1];
    if (handset.odometer.advance(route.time[row], lon[row], route.lat[row], route.speedKmh[row])) {
      closeStep(handset, handset.odometer.lastStepM, samples, grouping.lengthM);
    }
    const rowBand = intervalOf(distanceM[row], edgesM);
    let bin = -1;
    for (let index = 0; index < handset.open; index++) {
      const open = handset.openBins[index];
      const first = firstRow[open];
      const sameSide = distanceM[first] < zoneM === distanceM[row] < zoneM;
      if (band[open] === rowBand && sameSide && labels[first] === labels[row]) bin = open;
    }
    if (bin < 0) {
      handset.openBins[handset.open++] = bin = count++;
      firstRow[bin] = row;
      band[bin] = rowBand;
    }
    grouping.binOf[row] = bin;
    samples[bin]++;
    handset.samples++;
  }
  return count;
}

/** Gives each row a number that is equal for rows with the same technology, mode and operator. */
function labelRows({ length, texts }: SampleBatch): Int32Array {
  const labels = new Int32Array(length);
  for (const vector of [texts.tech, texts.mode, texts.operator]) {
    if (!vector) continue;
    const { codes } = vector;
    const choices = vector.values.length + 1;
    for (let row = 0; row < length; row++) labels[row] = labels[row] * choices + codes[row] + 1;
  }
  return labels;
}

/** Shares a step's length among its bins by their samples. */
function closeStep(handset: Handset, stepM: number, samples: Int32Array, lengthM: Float64Array): void {
  for (let index = 0; index < handset.open; index++) {
    const bin = handset.openBins[index];
    lengthM[bin] = (stepM * samples[bin]) / handset.samples;
  }
  handset.open = handset.samples = 0;
}

/** Averages a column over each bin. `missingCounts` is scratch space, which must be all 0 and is left so. */
function meansOf(values: Float64Array, { binOf, samples }: Grouping, missingCounts: Int32Array): Float64Array {
  const means = new Float64Array(samples.length);
  sumByBin(values, binOf, means, missingCounts);
  for (let bin = 0; bin < means.length; bin++) {
    means[bin] /= samples[bin] - missingCounts[bin];
    missingCounts[bin] = 0;
  }
  return means;
}

function sumByBin(values: Float64Array, binOf: Int32Array, sums: Float64Array, missingCounts: Int32Array): void {
  for (let row = 0; row < values.length; row++) {
    const bin = binOf[row];
    if (bin < 0) continue;
    if (Number.isNaN(values[row])) missingCounts[bin]++;
    else sums[bin] += values[row];
  }
}

function pick<Vector extends Float64Array | Int32Array>(values: Vector, rows: Int32Array, out: Vector): Vector {
  for (let index = 0; index < rows.length; index++) out[index] = values[rows[index]];
  return out;
}
