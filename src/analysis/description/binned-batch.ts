import { intervalOf } from "../../domain/bands.js";
import { TECHS, type Tech } from "../../domain/metrics.js";
import type { SampleBatch } from "../../domain/sample.js";
import { numbersOf } from "../../domain/table.js";
import type { Bins } from "../bins.js";
import type { AnalysisSettings } from "../settings.js";
import { classifyBins, type Diagnoses } from "./classify.js";
import { squareOf, gridColumnOf, gridRowOf } from "./grid.js";

/** The technology index of a sample that names no technology. */
export const NO_TECH = TECHS.length;

/** One batch, with what several parts of the tally need to know of each sample and bin. */
export interface BinnedBatch {
  samples: SampleBatch;
  /** Each sample's technology and band, as `TechBandGroups` numbers them. */
  sampleGroup: Uint16Array;
  bins: Bins;
  /** Each bin's technology and band. This array and those below have an entry for each bin. */
  group: Uint16Array;
  /** The distance to the nearest line, or NaN past the search radius. */
  distanceM: Float64Array;
  gridRow: Int32Array;
  gridColumn: Int32Array;
  square: Int32Array;
  diagnoses: Diagnoses;
}

/** Numbers each pair of technology and band. Samples without a position have the band after the last. */
export class TechBandGroups {
  readonly bandCount: number;
  readonly count: number;

  constructor(settings: AnalysisSettings) {
    this.bandCount = settings.bands_m.length + 1;
    this.count = (NO_TECH + 1) * (this.bandCount + 1);
  }

  of(tech: number, band: number): number {
    return tech * (this.bandCount + 1) + band;
  }

  techOf(group: number): number {
    return Math.floor(group / (this.bandCount + 1));
  }

  bandOf(group: number): number {
    return group % (this.bandCount + 1);
  }
}

export function binnedBatchOf(samples: SampleBatch, bins: Bins, settings: AnalysisSettings): BinnedBatch {
  const { length } = bins;
  const groups = new TechBandGroups(settings);
  const binned: BinnedBatch = {
    samples,
    sampleGroup: firstBandGroups(samples, groups),
    bins,
    group: firstBandGroups(bins, groups),
    distanceM: numbersOf(bins, "distance_m"),
    gridRow: new Int32Array(length),
    gridColumn: new Int32Array(length),
    square: new Int32Array(length),
    diagnoses: classifyBins(bins, settings),
  };
  locateBins(binned, numbersOf(bins, "lon"), numbersOf(bins, "lat"), bins.band);
  addBands(binned.sampleGroup, numbersOf(samples, "lon"), numbersOf(samples, "distance_m"), settings.bands_m);
  return binned;
}

function locateBins(binned: BinnedBatch, lon: Float64Array, lat: Float64Array, band: Uint8Array): void {
  for (let bin = 0; bin < band.length; bin++) {
    binned.group[bin] += band[bin];
    binned.gridRow[bin] = gridRowOf(lat[bin]);
    binned.gridColumn[bin] = gridColumnOf(lon[bin], lat[bin]);
    binned.square[bin] = squareOf(binned.gridRow[bin], binned.gridColumn[bin]);
  }
}

function addBands(group: Uint16Array, lon: Float64Array, distanceM: Float64Array, edgesM: readonly number[]): void {
  for (let row = 0; row < group.length; row++) {
    group[row] += Number.isNaN(lon[row]) ? edgesM.length + 1 : intervalOf(distanceM[row], edgesM);
  }
}

/** Gives each row the group of its technology's first band, to which the caller adds the row's band. */
function firstBandGroups({ length, texts: { tech } }: SampleBatch, groups: TechBandGroups): Uint16Array {
  const group = new Uint16Array(length);
  if (!tech) return group.fill(groups.of(NO_TECH, 0));
  return lookUp(
    Uint16Array.from([NO_TECH, ...tech.values.map(techIndex)], (index) => groups.of(index, 0)),
    tech.codes,
    group,
  );
}

function lookUp(byCode: Uint16Array, codes: Int32Array, out: Uint16Array): Uint16Array {
  for (let row = 0; row < out.length; row++) out[row] = byCode[codes[row] + 1];
  return out;
}

function techIndex(name: string): number {
  const index = TECHS.indexOf(name as Tech);
  return index < 0 ? NO_TECH : index;
}
