import type { Network } from "../../../geo/network.js";

/**
 * A tower's place reaches this many times as far as the zone, so that every road through the zone has some length in
 * it.
 */
const TOWER_REACH_ZONES = 1.2;
/** The part of a span between its towers' places is cut into equal pieces no longer than this. */
const MAX_PIECE_M = 150;

/** The `piece` of the place around a tower. */
export const AT_TOWER = 0;

/** A piece of the zone, about 100 m long. Sorted by vertex and piece, places come in their order along a line. */
export interface Place {
  vertex: number;
  /**
   * `AT_TOWER` for the ground around that tower, or the number from 1 of a piece of the span that the vertex starts.
   */
  piece: number;
}

/** Cuts the zone into places of about 100 m. */
export class Places {
  readonly towerReachM: number;

  constructor(
    private readonly network: Network,
    zoneM: number,
  ) {
    this.towerReachM = TOWER_REACH_ZONES * zoneM;
  }

  /** The piece of a span that lies this far along its line. */
  pieceAt(span: number, alongM: number): number {
    const pieces = this.piecesOf(span);
    if (pieces === 1) return 1;
    const share = (alongM - this.network.alongM[span] - this.towerReachM) / this.middleM(span);
    return 1 + Math.min(Math.max(Math.floor(share * pieces), 0), pieces - 1);
  }

  /** How far along its line the middle of a place lies. */
  alongM(vertex: number, piece: number): number {
    if (piece === AT_TOWER) return this.network.alongM[vertex];
    const share = (piece - 0.5) / this.piecesOf(vertex);
    return this.network.alongM[vertex] + this.towerReachM + share * this.middleM(vertex);
  }

  /** The middles of places that adjoin are no farther apart than this. */
  get stepM(): number {
    return this.towerReachM + Math.max(MAX_PIECE_M, this.towerReachM);
  }

  private middleM(span: number): number {
    return this.network.spanLengthM[span] - 2 * this.towerReachM;
  }

  private piecesOf(span: number): number {
    return Math.max(1, Math.ceil(this.middleM(span) / MAX_PIECE_M));
  }
}
