import { round } from "../domain/round.js";
import type { SampleBatch } from "../domain/sample.js";
import type { Sector, SiteMatch } from "../domain/site.js";
import { nullNumbers, textAt, textFromIndices } from "../domain/table.js";
import { chordM, toEarthCentred } from "./ellipsoid.js";
import { SectorIndex } from "./sector-index.js";

/** GSM's timing advance ends at 35 km. Identities are reused, so a match farther away is taken as another cell. */
const MAX_SERVING_DISTANCE_M = 35_000;
/** Rows of one identity that lie this close are one mast, listed twice. */
const SAME_MAST_M = 50;
/** A channel and code come again every few kilometres by design, so a sector this many times farther does not fit. */
const REUSE_RATIO = 3;

/** The table of sites, ready for looking up a sample's serving sector. */
export class Sites {
  /** Each sector's earth-centred x, y and z in metres. */
  readonly xyz: Float64Array;
  private readonly index: SectorIndex;
  private readonly byId = new Map<string, number>();

  constructor(
    readonly sectors: readonly Sector[],
    private readonly match: SiteMatch = "unique",
  ) {
    this.xyz = new Float64Array(3 * sectors.length);
    this.index = new SectorIndex(sectors, match);
    sectors.forEach((sector, index) => {
      toEarthCentred(sector.lon, sector.lat, this.xyz, 3 * index);
      this.byId.set(sector.id, index);
    });
  }

  /** The index of the sector with this id, or -1. */
  sectorIndex(id: string): number {
    return this.byId.get(id) ?? -1;
  }

  /**
   * Adds `sector_id` and `site_distance_m` to the batch, and gives each row's sector index or -1. `onAmbiguous` is
   * called for each row that gets none because sectors on different masts fit it.
   */
  join(batch: SampleBatch, onAmbiguous: (cell: string) => void = () => {}): Int32Array {
    const serving = new Int32Array(batch.length).fill(-1);
    const { lon, lat, area_code: areaCodes } = batch.numbers;
    const { cell, tech, operator } = batch.texts;
    if (this.sectors.length === 0 || !cell || !lon || !lat) return serving;

    const distancesM = (batch.numbers.site_distance_m = nullNumbers(batch.length));
    const point = new Float64Array(3);
    const isSameCell = (a: number, b: number): boolean =>
      cell.codes[a] === cell.codes[b] &&
      tech?.codes[a] === tech?.codes[b] &&
      operator?.codes[a] === operator?.codes[b] &&
      Object.is(areaCodes?.[a], areaCodes?.[b]);
    let fitting: number[] = [];
    let lookedUpRow = -1;
    for (let row = 0; row < batch.length; row++) {
      if (cell.codes[row] < 0 || Number.isNaN(lon[row])) continue;
      const identity = cell.values[cell.codes[row]];
      if (lookedUpRow < 0 || !isSameCell(row, lookedUpRow)) {
        fitting = this.index.fitting(identity, textAt(tech, row), areaCodes?.[row] ?? NaN, textAt(operator, row));
        lookedUpRow = row;
      }
      if (fitting.length === 0) continue;

      toEarthCentred(lon[row], lat[row], point);
      let nearest = -1;
      let nearestM = MAX_SERVING_DISTANCE_M;
      for (const index of fitting) {
        const distanceM = chordM(point, 0, this.xyz, 3 * index);
        if (distanceM >= nearestM) continue;
        nearest = index;
        nearestM = distanceM;
      }
      if (nearest < 0) continue;
      const reachM = Math.min(MAX_SERVING_DISTANCE_M, identity.includes("/") ? REUSE_RATIO * nearestM : Infinity);
      if (fitting.length > 1 && this.match === "unique" && this.hasRival(nearest, fitting, point, reachM)) {
        onAmbiguous(identity);
        continue;
      }
      serving[row] = nearest;
      distancesM[row] = round(nearestM, 1);
    }
    batch.texts.sector_id = textFromIndices(serving, (index) => this.sectors[index].id);
    return serving;
  }

  private hasRival(nearest: number, fitting: number[], point: Float64Array, reachM: number): boolean {
    const { xyz } = this;
    return fitting.some(
      (other) => chordM(point, 0, xyz, 3 * other) < reachM && chordM(xyz, 3 * nearest, xyz, 3 * other) > SAME_MAST_M,
    );
  }
}
