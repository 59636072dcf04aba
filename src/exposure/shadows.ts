import { chordM, toLonLat } from "../geo/ellipsoid.js";
import type { NearestSpans } from "../geo/join.js";
import type { Network } from "../geo/network.js";
import type { Sites } from "../geo/sites.js";
import { fadingBer } from "../physics/gsm.js";
import { powerRatio } from "../physics/noise/receiver.js";
import { CLEAR_FRESNEL_PARAMETER, fresnelPerMetre, towerLossDb } from "../physics/noise/shadow.js";
import type { Designs } from "./designs.js";
import type { ExpectedColumns } from "./expected.js";
import type { RadioLinks } from "./links.js";
import type { ExposureSettings } from "./settings.js";

/** One search for towers serves a sector's samples within this distance of where it was made. */
const REACH_M = 300;
/** No tower farther than this from a path shades it: half the widest tower, and the clearance on the longest path. */
const WIDEST_SHADOW_M = 150;

interface TowerSearch {
  from: Float64Array;
  towers: number[];
}

/** The loss from the tower that shades the straight path from a sample to its serving site the most. */
export class Shadows {
  /** `measure` leaves its result in these fields. */
  private share = NaN;
  private offsetM = NaN;

  constructor(
    private readonly network: Network,
    private readonly sites: Sites,
    private readonly designs: Designs,
    private readonly settings: ExposureSettings,
  ) {}

  expect(nearestSpans: NearestSpans, serving: Int32Array, links: RadioLinks, expected: ExpectedColumns): void {
    const searches = new Map<number, TowerSearch>();
    const { xyz } = nearestSpans;
    for (let row = 0; row < serving.length; row++) {
      const sector = serving[row];
      if (sector < 0 || nearestSpans.span[row] < 0) continue;
      let search = searches.get(sector);
      if (!search || chordM(xyz, 3 * row, search.from, 0) > REACH_M) {
        searches.set(sector, (search = this.search(xyz.slice(3 * row, 3 * row + 3), sector)));
      }
      let lossDb = 0;
      const pathM = chordM(xyz, 3 * row, this.sites.xyz, 3 * sector);
      for (const tower of search.towers) {
        this.measure(xyz, 3 * row, sector, tower);
        if (this.offsetM > WIDEST_SHADOW_M) continue;
        lossDb = Math.max(lossDb, this.lossDb(tower, sector, pathM, links.carrierMhz(row)));
      }
      if (lossDb === 0) continue;
      const ebN0 = links.effectiveEbN0(row);
      expected.setLevel(row, -lossDb);
      expected.setErrors(row, fadingBer(ebN0 * powerRatio(lossDb)), fadingBer(ebN0));
    }
  }

  /**
   * Gives the loss from the tower last passed to `measure`. A tower at the site carries its antennas, and shades
   * nothing.
   */
  private lossDb(tower: number, sector: number, pathM: number, frequencyMhz: number): number {
    const { share, offsetM, settings } = this;
    const { type, wiring } = this.designs.at(tower);
    const halfWidthM = type.width_m / 2;
    if (share === 0 || (1 - share) * pathM < halfWidthM) return 0;
    const siteHeightM = this.sites.sectors[sector].heightM ?? settings.site_height_m;
    if (settings.antenna_height_m + share * (siteHeightM - settings.antenna_height_m) > wiring.highestM) return 0;
    const perMetre = fresnelPerMetre(Math.max(share * pathM, halfWidthM), (1 - share) * pathM, frequencyMhz);
    if ((offsetM - halfWidthM) * perMetre > CLEAR_FRESNEL_PARAMETER) return 0;
    return towerLossDb(type.width_m, type.metal_fraction, offsetM, perMetre);
  }

  private search(from: Float64Array, sector: number): TowerSearch {
    const { network } = this;
    const site = this.sites.xyz.subarray(3 * sector, 3 * sector + 3);
    const [lon, lat] = toLonLat((from[0] + site[0]) / 2, (from[1] + site[1]) / 2, (from[2] + site[2]) / 2);
    const marginM = REACH_M + WIDEST_SHADOW_M;
    const towers: number[] = [];
    for (const span of network.spansNear(lon, lat, chordM(from, 0, site, 0) / 2 + marginM)) {
      for (let tower = towers.at(-1) === span ? span + 1 : span; tower <= span + 1; tower++) {
        this.measure(from, 0, sector, tower);
        if (this.offsetM <= marginM && network.vertices.towerNumber[tower] > 0) towers.push(tower);
      }
    }
    return { from, towers };
  }

  /** Finds the point of the path nearest to a tower: its `share` of the way to the site, and its `offsetM` from there. */
  private measure(xyz: Float64Array, at: number, sector: number, tower: number): void {
    const { network, sites } = this;
    const x = sites.xyz[3 * sector] - xyz[at];
    const y = sites.xyz[3 * sector + 1] - xyz[at + 1];
    const z = sites.xyz[3 * sector + 2] - xyz[at + 2];
    const towerX = network.xyz[3 * tower] - xyz[at];
    const towerY = network.xyz[3 * tower + 1] - xyz[at + 1];
    const towerZ = network.xyz[3 * tower + 2] - xyz[at + 2];
    const share = Math.min(1, Math.max(0, (x * towerX + y * towerY + z * towerZ) / (x * x + y * y + z * z) || 0));
    this.share = share;
    this.offsetM = Math.sqrt((towerX - share * x) ** 2 + (towerY - share * y) ** 2 + (towerZ - share * z) ** 2);
  }
}
