import { metricsOf } from "../../domain/metrics.js";
import { valuesAt } from "../../domain/table.js";
import { binsWhere, type RoadTable } from "../road/table.js";
import type { Drive } from "./drives.js";
import type { Layout } from "./layout.js";

/** The level stops rising near a mast, where the handset passes under the beam. */
const UNDER_BEAM_M = 100;
/**
 * This prior, in bins times decades squared, holds the slope at zero until the drives have ranged well about their
 * sites.
 */
const PRIOR_SQUARES = 1;

/** Gives the logarithm of the distance to the site, levelled off near the mast. Path loss is about linear in it. */
export function siteDecades(siteDistanceM: number): number {
  return Math.log10(siteDistanceM * siteDistanceM + UNDER_BEAM_M ** 2) / 2;
}

/** The sums that give a metric's slope against `siteDecades`, within one drive's serving sectors. */
export interface SiteSums {
  squares: number;
  products: number;
}

/**
 * Gives the sums for each metric of the drive's technology. Bins nearer a line than the reference are left out, so that
 * the line's effect does not enter the slope.
 */
export function sumSiteSlopes(bins: RoadTable, { tech, rows }: Drive, layout: Layout): SiteSums[] {
  const { site_distance_m: siteDistanceM, distance_m: distanceM } = bins.numbers;
  const sectors = bins.texts.sector_id;
  if (!siteDistanceM || !sectors) return [];
  const used = binsWhere(
    rows,
    (row) => sectors.codes[row] >= 0 && !(distanceM && distanceM[row] < layout.referenceFromM),
  );
  const decades = valuesAt(siteDistanceM, used).map(siteDecades);

  return metricsOf(tech).map(({ name }) => {
    const values = bins.numbers[name];
    const sums = { squares: 0, products: 0 };
    const [counts, meanDecades, meanValues] = [0, 1, 2].map(() => new Float64Array(sectors.values.length));
    for (let index = 0; values && index < used.length; index++) {
      const value = values[used[index]];
      if (Number.isNaN(value)) continue;
      const sector = sectors.codes[used[index]];
      const step = decades[index] - meanDecades[sector];
      meanDecades[sector] += step / ++counts[sector];
      meanValues[sector] += (value - meanValues[sector]) / counts[sector];
      sums.squares += step * (decades[index] - meanDecades[sector]);
      sums.products += step * (value - meanValues[sector]);
    }
    return sums;
  });
}

/** The slope from the sums over all drives; null where no serving site is known. */
export function poolSiteSlope({ squares, products }: SiteSums): number | null {
  return squares > 0 ? products / (squares + PRIOR_SQUARES) : null;
}
