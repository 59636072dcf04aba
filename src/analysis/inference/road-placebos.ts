import { chordM, metresPerDegree, wrapDegrees } from "../../geo/ellipsoid.js";
import { binsWhere, type RoadTable } from "../road/table.js";
import { type BlockCuts, Blocks } from "./blocks.js";
import { type CrossingBlocks, RowWriter } from "./crossing-rows.js";
import type { Drive } from "./drives.js";
import { BlockList, MAX_REFERENCE_BLOCKS, MAX_ZONE_BLOCKS } from "./kriging.js";
import type { Layout } from "./layout.js";

/** Shorter than the blocks of a corridor, so that a copy's edges fall near where the real ones do. */
const BLOCK_M = 25;
/** A copy's reference block lies at most this many times as far from its zone as the real one does, or as near. */
const MAX_GAP_RATIO = 2;
/** Copies are laid among this many blocks around the crossing, about 50 km, since distant road is less like it. */
const NEAREST_BLOCKS = 1600;
/** The crossings of a drive share this many copies for each comparison. */
const MAX_COPIES = 400;

/** A crossing's geometry, straightened out so that it can be laid on any road. */
export interface Shape {
  /** The bin in the middle of the crossing. */
  row: number;
  zoneLengthM: number;
  /** How far each reference block lies from the nearest block of the zone; negative if it was driven before it. */
  gapsM: number[];
}

export function shapeOf({ xyz, middleRow }: Blocks, { zone, reference }: CrossingBlocks): Shape {
  const inZone = Array.from(zone.blocks.subarray(0, zone.count));
  const middle = inZone[zone.count >> 1];
  const apartM = (a: number, b: number): number => chordM(xyz, 3 * a, xyz, 3 * b);
  return {
    row: middleRow[middle],
    zoneLengthM: inZone.slice(1).reduce((sum, block, index) => sum + apartM(inZone[index], block), 0),
    gapsM: Array.from(reference.blocks.subarray(0, reference.count), (block) => {
      return Math.sign(block - middle) * Math.min(...inZone.map((other) => apartM(block, other)));
    }),
  };
}

/** A drive's road away from the lines, on which copies of its crossings show what chance alone does. */
export class PlaceboRoad {
  private readonly blocks: Blocks;
  /** How far along the road each block lies. A gap counts as the straight way across it. */
  private readonly alongM: number[] = [];
  private readonly writer: RowWriter;
  private readonly copy: CrossingBlocks = {
    zone: new BlockList(MAX_ZONE_BLOCKS),
    reference: new BlockList(MAX_REFERENCE_BLOCKS),
    centre: new Float64Array(3),
  };

  constructor(bins: RoadTable, drive: Drive, { referenceFromM }: Layout) {
    // Twice the reference's start keeps clear of a loss that spills past the zone.
    const { xyz, length } = (this.blocks = new Blocks(bins, cutRoad(bins, drive.rows, 2 * referenceFromM)));
    for (let block = 0; block < length; block++) {
      this.alongM.push(block === 0 ? 0 : this.alongM[block - 1] + chordM(xyz, 3 * block - 3, xyz, 3 * block));
    }
    this.writer = new RowWriter(this.blocks, drive.tech);
  }

  /** Lays copies of these crossings along the road, and gives their rows. */
  layPlacebos(shapes: readonly Shape[]): Float32Array {
    const { length, middleRow } = this.blocks;
    const count = Math.min(length, NEAREST_BLOCKS);
    const stride = Math.ceil((count * shapes.length) / MAX_COPIES);
    shapes.forEach((shape, index) => {
      const after = middleRow.findLastIndex((row) => row < shape.row);
      const first = Math.max(0, Math.min(after - (count >> 1), length - count));
      // Each crossing starts a little farther on, so that together they cover the road evenly.
      const start = first + Math.floor((index * stride) / shapes.length);
      for (let block = start; block < first + count; block += stride) {
        if (this.layZone(shape, block) && this.layReference(shape)) this.writer.write(this.copy);
      }
    });
    return this.writer.takeRows();
  }

  /** Starts the copy's zone at this block. Says whether the road holds at least half of its length. */
  private layZone({ zoneLengthM }: Shape, first: number): boolean {
    const { alongM, copy } = this;
    const { xyz } = this.blocks;
    const endM = alongM[first] + zoneLengthM + BLOCK_M / 2;
    let last = first;
    while (last + 1 - first < MAX_ZONE_BLOCKS && alongM[last + 1] <= endM) last++;
    copy.zone.count = last + 1 - first;
    for (let index = 0; index < copy.zone.count; index++) copy.zone.blocks[index] = first + index;
    for (let axis = 0; axis < 3; axis++) copy.centre[axis] = (xyz[3 * first + axis] + xyz[3 * last + axis]) / 2;
    return copy.zone.count === MAX_ZONE_BLOCKS || alongM[last] - alongM[first] + BLOCK_M >= zoneLengthM / 2;
  }

  /** Says whether the copy has a reference on each side where the real crossing has one. */
  private layReference({ gapsM }: Shape): boolean {
    const { alongM } = this;
    const { zone, reference } = this.copy;
    const [first, last] = [zone.blocks[0], zone.blocks[zone.count - 1]];
    const taken: number[] = [];
    for (const gapM of gapsM) {
      const edgeM = alongM[gapM < 0 ? first : last];
      const nearest = this.blockNearest(edgeM + gapM);
      const block = gapM < 0 ? Math.min(nearest, first - 1) : Math.max(nearest, last + 1);
      const ratio = (alongM[block] - edgeM) / gapM;
      if (ratio <= MAX_GAP_RATIO && ratio >= 1 / MAX_GAP_RATIO && !taken.includes(block)) taken.push(block);
    }
    reference.blocks.set(taken);
    reference.count = taken.length;
    return gapsM.every((gapM) => taken.some((block) => block < first === gapM < 0));
  }

  private blockNearest(wantedM: number): number {
    const { alongM } = this;
    let low = 0;
    for (let high = alongM.length - 1; low < high;) {
      const middle = (low + high) >> 1;
      if (alongM[middle] + alongM[middle + 1] < 2 * wantedM) low = middle + 1;
      else high = middle;
    }
    return low;
  }
}

/** Cuts into blocks all that was driven at least `clearM` from every line. */
function cutRoad({ numbers, texts }: RoadTable, driveRows: Int32Array, clearM: number): BlockCuts {
  const { distance_m: distanceM, lon, lat } = numbers as Required<RoadTable["numbers"]>;
  const cells = texts.cell?.codes;
  const rows = binsWhere(driveRows, (row) => !(distanceM[row] < clearM));
  const scale = metresPerDegree(lat[driveRows[0]]);
  const start: number[] = [];
  let first = -1;
  for (let index = 0; index < rows.length; index++) {
    const row = rows[index];
    const squaredM =
      (wrapDegrees(lon[row] - lon[first]) * scale.east) ** 2 + ((lat[row] - lat[first]) * scale.north) ** 2;
    if (squaredM < BLOCK_M ** 2 && cells?.[row] === cells?.[first]) continue;
    start.push(index);
    first = row;
  }
  return { rows, start: Int32Array.from([...start, rows.length]) };
}
