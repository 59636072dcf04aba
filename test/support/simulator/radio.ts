import type { Random } from "../../../src/domain/random.js";
import type { Landscape, Site } from "./landscape.js";
import { type CampaignOptions, ZONE_M } from "./options.js";
import { apartM, azimuthDeg, distanceToCourseM, type Point } from "./plane.js";
import { type SpatialField, spatialField } from "./spatial-field.js";

// Plausible figures for a suburban GSM 900 network. None of them was measured.
const LEVEL_AT_500_M_DBM = -71;
const LOSS_PER_DECADE_DB = 33;
/** The antenna's downtilt keeps the level from rising much nearer to the mast than this. */
const NEAR_FIELD_M = 160;
const BEAMWIDTH_DEG = 75;
const BACK_LOSS_DB = 15;
const NOISE_DBM = -108;
/** Sites beyond this never serve. */
const REACH_M = 2800;
/** How much of a change in level shows in C/I: a path's loss partly hides the interferers too. */
export const CI_PER_LEVEL = 0.35;
/** The sparks' bit error rate beside the tower, and the distance at which it is half that. */
const SPARK_BER = 0.09;
const SPARK_HALF_M = 45;
/** In LTE every cell has the same carrier, and the others are busy for this share of the time. */
const LTE_LOAD = 0.15;

export interface Cell {
  site: Site;
  id: number;
  azimuthDeg: number;
  arfcn: number;
  bsic: number;
}

/** What the ground does to the signal at a point, before fading. */
export interface Reception {
  /** By cell; -Infinity out of reach. */
  levelsDbm: number[];
  inZone: boolean;
}

/** The network, with the planted effects. */
export class Radio {
  readonly cells: Cell[];
  private readonly commonShadowing: SpatialField;
  private readonly siteShadowing: SpatialField[];
  private readonly interference: SpatialField;

  constructor(
    private readonly landscape: Landscape,
    private readonly options: CampaignOptions,
    random: Random,
  ) {
    this.cells = landscape.sites.flatMap((site, index) =>
      [0, 1, 2].map((sector) => ({
        site,
        id: 1000 + 10 * (index + 1) + sector + 1,
        azimuthDeg: Math.round(site.azimuthDeg + 120 * sector) % 360,
        arfcn: 2 + ((21 * index + 40 * sector) % 122),
        bsic: (8 + 5 * index) % 64,
      })),
    );
    this.commonShadowing = spatialField(random, 4.5, [40, 110, 330]);
    this.siteShadowing = landscape.sites.map(() => spatialField(random, 2.5, [180]));
    this.interference = spatialField(random, 2.8, [120, 450]);
  }

  receptionAt(point: Point): Reception {
    const inZone = distanceToCourseM(point, this.landscape.towers) < ZONE_M;
    const localDb = this.commonShadowing(point) - (inZone ? this.options.lossDb : 0);
    const levelsDbm = new Array<number>(this.cells.length).fill(-Infinity);
    this.landscape.sites.forEach((site, index) => {
      const distanceM = apartM(site, point);
      if (distanceM > REACH_M) return;
      const pathDb = LOSS_PER_DECADE_DB * Math.log10(Math.hypot(distanceM, NEAR_FIELD_M) / 500);
      const boresightDbm = LEVEL_AT_500_M_DBM - pathDb + localDb + this.siteShadowing[index](point);
      const bearingDeg = azimuthDeg(site, point);
      for (let cell = 3 * index; cell < 3 * index + 3; cell++) {
        const offDeg = ((bearingDeg - this.cells[cell].azimuthDeg + 540) % 360) - 180;
        levelsDbm[cell] = boresightDbm - Math.min(12 * (offDeg / BEAMWIDTH_DEG) ** 2, BACK_LOSS_DB);
      }
    });
    return { levelsDbm, inZone };
  }

  carrierToInterferenceDb(point: Point, levelDbm: number): number {
    return 18.5 + CI_PER_LEVEL * (levelDbm + 75) + this.interference(point) - this.noiseRiseDb(point);
  }

  /** Doubles for each 2 dB lost. Sparks add errors that a handset's C/I, an average over a burst, does not show. */
  bitErrorRate(point: Point, levelDbm: number, ciDb: number): number {
    const ratioDb =
      -10 * Math.log10(10 ** (-ciDb / 10) + 10 ** ((NOISE_DBM + this.noiseRiseDb(point) - levelDbm) / 10));
    const sparks = this.sparksAt(point, SPARK_BER);
    return Math.min(0.5, 0.016 * 2 ** ((10.5 - ratioDb) / 2) + sparks);
  }

  lteSinrDb(point: Point, levelsDbm: number[], serving: number): number {
    const othersMw = levelsDbm.reduce((sum, dbm, cell) => sum + (cell === serving ? 0 : 10 ** (dbm / 10)), 0);
    const disturbanceDbm = 10 * Math.log10(LTE_LOAD * othersMw + 10 ** (NOISE_DBM / 10));
    const sparks = this.sparksAt(point, 10 ** (this.options.towerNoiseDb / 10) - 1);
    const riseDb = this.noiseRiseDb(point) + 10 * Math.log10(1 + sparks);
    return levelsDbm[serving] - disturbanceDbm + this.interference(point) - riseDb;
  }

  /** What is left at a point of an effect that is `atTower` beside the sparking tower. */
  private sparksAt(point: Point, atTower: number): number {
    const { sparkingTower } = this.options;
    if (sparkingTower === null) return 0;
    return atTower / (1 + (apartM(point, this.landscape.towers[sparkingTower - 1]) / SPARK_HALF_M) ** 4);
  }

  private noiseRiseDb(point: Point): number {
    const { noiseDb } = this.options;
    return noiseDb !== 0 && distanceToCourseM(point, this.landscape.towers) < ZONE_M ? noiseDb : 0;
  }
}
