import { chordM } from "../../geo/ellipsoid.js";
import type { CorridorBlocks } from "./corridor-blocks.js";
import { BlockList, MAX_REFERENCE_BLOCKS, MAX_ZONE_BLOCKS } from "./kriging.js";
import type { Comparison, Layout } from "./layout.js";

const REFERENCES_A_SIDE = MAX_REFERENCE_BLOCKS / 2;
/** A road that hugs the zone's edge may leave it for this many blocks and still be the same crossing. */
const MAX_BLOCKS_OUTSIDE = 2;
/**
 * A block more than this many blocks away along the drive is of another pass, and is taken only where this pass has too
 * few.
 */
const SAME_PASS_BLOCKS = 24;
/** How many reference blocks are looked at, before and after: hours of driving, yet a bound on a very long log. */
const SEARCHED_REFERENCES = 400;

/** Walks through a drive's crossings of the lines as shifted sideways, each with its nearest reference blocks. */
export class CrossingFinder {
  readonly zone = new BlockList(MAX_ZONE_BLOCKS);
  readonly reference = new BlockList(MAX_REFERENCE_BLOCKS);
  /** The middle of the crossing, earth-centred. */
  readonly centre = new Float64Array(3);

  private readonly inZone: BlockList;
  private readonly sides: [BlockList, BlockList];
  private readonly scores = new Float64Array(MAX_REFERENCE_BLOCKS);
  /** Where the walk has got to in `inZone` and in each side. */
  private walked = 0;
  private readonly passed = new Int32Array(2);
  /** A reference block lies at most this far from the middle of its crossing. */
  private reachM = 0;

  constructor(
    private readonly blocks: CorridorBlocks,
    private readonly layout: Layout,
  ) {
    this.inZone = new BlockList(blocks.length);
    this.sides = [new BlockList(blocks.length), new BlockList(blocks.length)];
  }

  /** Starts again with the lines moved by this much. A placebo uses nothing from the real zone or the gap beside it. */
  start(shiftM: number, { zoneM, fromM, toM }: Comparison): void {
    const { acrossM, length } = this.blocks;
    const { referenceFromM, stretchM } = this.layout;
    this.reachM = stretchM + (fromM - referenceFromM);
    const { inZone, sides } = this;
    inZone.count = sides[0].count = sides[1].count = this.walked = this.passed[0] = this.passed[1] = 0;
    for (let block = 0; block < length; block++) {
      const distanceM = Math.abs(acrossM[block] - shiftM);
      if (distanceM < zoneM) inZone.blocks[inZone.count++] = block;
      else if (distanceM >= fromM && distanceM < toM && Math.abs(acrossM[block]) >= referenceFromM) {
        const side = sides[acrossM[block] < shiftM ? 0 : 1];
        side.blocks[side.count++] = block;
      }
    }
  }

  /** Moves to the next crossing that has a reference, and says whether there is one. */
  next(): boolean {
    while (this.walked < this.inZone.count) {
      this.takeZone();
      this.reference.count = 0;
      this.takeReferences(0);
      this.takeReferences(1);
      if (this.reference.count > 0) return true;
    }
    return false;
  }

  private takeZone(): void {
    const { inZone, zone, centre } = this;
    const { xyz } = this.blocks;
    const first = (zone.blocks[0] = inZone.blocks[this.walked++]);
    for (zone.count = 1; this.walked < inZone.count && zone.count < MAX_ZONE_BLOCKS; this.walked++) {
      const block = inZone.blocks[this.walked];
      if (block - zone.blocks[zone.count - 1] > MAX_BLOCKS_OUTSIDE + 1) break;
      if (chordM(xyz, 3 * first, xyz, 3 * block) > this.layout.stretchM / 2) break;
      zone.blocks[zone.count++] = block;
    }
    const last = zone.blocks[zone.count - 1];
    for (let axis = 0; axis < 3; axis++) centre[axis] = (xyz[3 * first + axis] + xyz[3 * last + axis]) / 2;
  }

  /** Each side has its own quota, so that a slope across the line cancels wherever both were driven. */
  private takeReferences(sideIndex: number): void {
    const { reference, scores, centre, reachM } = this;
    const { xyz } = this.blocks;
    const { blocks, count } = this.sides[sideIndex];
    const here = this.zone.blocks[this.zone.count >> 1];
    let passed = this.passed[sideIndex];
    while (passed < count && blocks[passed] < here) passed++;
    this.passed[sideIndex] = passed;

    const base = reference.count;
    const full = base + REFERENCES_A_SIDE;
    const end = Math.min(count, passed + SEARCHED_REFERENCES);
    const x = centre[0];
    const y = centre[1];
    const z = centre[2];
    for (let index = Math.max(0, passed - SEARCHED_REFERENCES); index < end; index++) {
      const block = blocks[index];
      const dx = xyz[3 * block] - x;
      const dy = xyz[3 * block + 1] - y;
      const dz = xyz[3 * block + 2] - z;
      const squared = dx * dx + dy * dy + dz * dz;
      if (squared > reachM * reachM) continue;
      const score = Math.abs(block - here) > SAME_PASS_BLOCKS ? squared + reachM * reachM : squared;
      if (reference.count === full && score >= scores[full - 1]) continue;
      let slot = reference.count < full ? reference.count++ : full - 1;
      for (; slot > base && scores[slot - 1] > score; slot--) {
        scores[slot] = scores[slot - 1];
        reference.blocks[slot] = reference.blocks[slot - 1];
      }
      scores[slot] = score;
      reference.blocks[slot] = block;
    }
  }
}
