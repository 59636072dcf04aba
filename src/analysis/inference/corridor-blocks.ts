import { intervalOf } from "../../domain/bands.js";
import { metresPerDegree, wrapDegrees } from "../../geo/ellipsoid.js";
import type { Network } from "../../geo/network.js";
import type { RoadTable } from "../road/table.js";
import { type BlockCuts, Blocks } from "./blocks.js";
import type { Layout } from "./layout.js";

/** Shadowing changes little over this length, so a block can stand for its bins. */
const MAX_BLOCK_M = 50;
/** Sides are named against this direction, which few lines follow, so the way a line was drawn does not matter. */
const SIDE_AXIS = { east: 0.6, north: 0.8 };

/**
 * A drive's bins within the search radius, joined into short runs. A block has one serving cell and one line, and
 * crosses no edge of a ring or of a zone, real or shifted.
 */
export class CorridorBlocks extends Blocks {
  /** The distance to the nearest line, negative on one side of it. */
  readonly acrossM: Float64Array;
  readonly ring: Int32Array;
  /** The nearest line's index in the network. */
  readonly line: Int32Array;

  constructor(bins: RoadTable, driveRows: Int32Array, network: Network, layout: Layout) {
    super(bins, cutBlocks(bins, driveRows, layout));
    const { distance_m: distanceM, offset_m: offsetM } = bins.numbers as Required<RoadTable["numbers"]>;
    const { codes: lineCodes, values: lineIds } = bins.texts.line_id!;
    this.acrossM = this.meansOf(distanceM);
    this.ring = new Int32Array(this.length);
    this.line = new Int32Array(this.length);

    const lines = lineIds.map((id) => network.lineIndex(id));
    const sideSigns = lines.map((line) => sideSignOf(network, line));
    for (let block = 0; block < this.length; block++) {
      const row = this.middleRow[block];
      if (offsetM[row] * sideSigns[lineCodes[row]] < 0) this.acrossM[block] *= -1;
      this.ring[block] = intervalOf(distanceM[row], layout.ringEdgesM);
      this.line[block] = lines[lineCodes[row]];
    }
  }
}

function cutBlocks(bins: RoadTable, driveRows: Int32Array, layout: Layout): BlockCuts {
  const { distance_m: distanceM, offset_m: offsetM, lon, lat } = bins.numbers as Required<RoadTable["numbers"]>;
  const lines = bins.texts.line_id!.codes;
  const cells = bins.texts.cell?.codes ?? lines;
  const { zoneM, ringEdgesM } = layout;
  const scale = metresPerDegree(lat[driveRows[0]]);
  const rows = new Int32Array(driveRows.length);
  const start = new Int32Array(driveRows.length + 1);
  let kept = 0;
  let count = 0;
  let first = -1;
  let nearM = 0;
  let farM = 0;
  for (let index = 0; index < driveRows.length; index++) {
    const row = driveRows[index];
    if (lines[row] < 0) continue;
    const alike =
      distanceM[row] >= nearM &&
      distanceM[row] < farM &&
      cells[row] === cells[first] &&
      lines[row] === lines[first] &&
      offsetM[row] < 0 === offsetM[first] < 0 &&
      (wrapDegrees(lon[row] - lon[first]) * scale.east) ** 2 + ((lat[row] - lat[first]) * scale.north) ** 2 <
        MAX_BLOCK_M ** 2;
    if (!alike) {
      start[count++] = kept;
      first = row;
      const ring = intervalOf(distanceM[row], ringEdgesM);
      const zonesM = zoneM * Math.floor(distanceM[row] / zoneM);
      nearM = ring > 0 ? Math.max(zonesM, ringEdgesM[ring - 1]) : zonesM;
      farM = ring < ringEdgesM.length ? Math.min(zonesM + zoneM, ringEdgesM[ring]) : zonesM + zoneM;
    }
    rows[kept++] = row;
  }
  start[count] = kept;
  return { rows, start: start.subarray(0, count + 1) };
}

function sideSignOf({ vertices: { firstVertex, lon, lat } }: Network, line: number): 1 | -1 {
  const first = firstVertex[line];
  const last = firstVertex[line + 1] - 1;
  return SIDE_AXIS.east * wrapDegrees(lon[last] - lon[first]) + SIDE_AXIS.north * (lat[last] - lat[first]) < 0 ? -1 : 1;
}
