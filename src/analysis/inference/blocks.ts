import { nullNumbers } from "../../domain/table.js";
import { toEarthCentred, wrapDegrees } from "../../geo/ellipsoid.js";
import type { RoadTable } from "../road/table.js";

/** Block b holds the bins `rows[start[b]]` up to, not including, `rows[start[b + 1]]`. */
export interface BlockCuts {
  rows: Int32Array;
  start: Int32Array;
}

/** Short runs of a drive's bins, in the order driven, each with one serving cell. */
export class Blocks {
  readonly length: number;
  /** The bin about midway through each block. */
  readonly middleRow: Int32Array;
  readonly binCount: Float64Array;
  /** Each block's mean position, as three earth-centred numbers: x, y and z. */
  readonly xyz: Float64Array;
  /** The code of each block's serving cell, or -1 where it has none. */
  readonly cell: Int32Array;

  constructor(
    readonly bins: RoadTable,
    private readonly cuts: BlockCuts,
  ) {
    const { lon, lat } = bins.numbers as Required<RoadTable["numbers"]>;
    const cells = bins.texts.cell?.codes;
    const { rows, start } = cuts;
    const length = (this.length = start.length - 1);
    this.middleRow = new Int32Array(length);
    this.binCount = new Float64Array(length);
    this.xyz = new Float64Array(3 * length);
    this.cell = new Int32Array(length);

    const meanLat = this.meansOf(lat);
    for (let block = 0; block < length; block++) {
      const row = (this.middleRow[block] = rows[(start[block] + start[block + 1]) >> 1]);
      const count = (this.binCount[block] = start[block + 1] - start[block]);
      let eastDeg = 0;
      for (let at = start[block]; at < start[block + 1]; at++) eastDeg += wrapDegrees(lon[rows[at]] - lon[row]);
      toEarthCentred(lon[row] + eastDeg / count, meanLat[block], this.xyz, 3 * block);
      this.cell[block] = cells ? cells[row] : -1;
    }
  }

  /** Each block's mean of a column of the bins, or NaN. With `wanted`, only those blocks are filled. */
  meansOf(values: Float64Array | undefined, wanted?: Int32Array): Float64Array {
    const { rows, start } = this.cuts;
    const length = wanted ? wanted.length : this.length;
    if (!values) return nullNumbers(length);
    const means = new Float64Array(length);
    for (let index = 0; index < length; index++) {
      const block = wanted ? wanted[index] : index;
      let sum = 0;
      let count = 0;
      for (let at = start[block]; at < start[block + 1]; at++) {
        const value = values[rows[at]];
        if (Number.isNaN(value)) continue;
        sum += value;
        count++;
      }
      means[index] = sum / count;
    }
    return means;
  }
}
