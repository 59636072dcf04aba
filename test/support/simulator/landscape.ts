import type { Random } from "../../../src/domain/random.js";
import type { CampaignOptions } from "./options.js";
import { apartM, azimuthDeg, between, distanceToCourseM, type Point } from "./plane.js";

const SPAN_M = 350;
const STREET_SPACING_M = 550;
const SITE_SPACING_M = 1400;
/** The line runs on this far before the first street and after the last. */
const MARGIN_M = 600;
const NEAR_SITE_M = 20;
/** No other site comes this near to the line. */
const SITE_CLEARANCE_M = 100;

export interface Site extends Point {
  name: string;
  /** Of the first of its three sectors. */
  azimuthDeg: number;
}

export interface Landscape {
  towers: Point[];
  /** In order along the line. Each runs from the avenue on the line's right to the avenue on its left. */
  streets: Point[][];
  sites: Site[];
  /** The street past the sparking tower. */
  sparkStreet?: Point[];
  /** The track that follows the line past the site near it. */
  serviceRoad?: Point[];
}

export function layLandscape(options: CampaignOptions, random: Random): Landscape {
  const spread = (halfWidth: number): number => halfWidth * (2 * random.uniform() - 1);
  const lengthM = 2 * MARGIN_M + (options.crossings - 1) * STREET_SPACING_M;
  const towers = layTowers(lengthM, random);
  const crossings = Array.from({ length: options.crossings }, (_, index) =>
    onLine(towers, MARGIN_M + index * STREET_SPACING_M + spread(70)),
  );

  let sparkIndex = -1;
  if (options.sparkingTower !== null) {
    const tower = towers[options.sparkingTower - 1];
    if (!tower) throw new RangeError(`The line has ${towers.length} towers, so no tower ${options.sparkingTower}.`);
    const distancesM = crossings.map((crossing) => apartM(crossing, tower));
    sparkIndex = distancesM.indexOf(Math.min(...distancesM));
    crossings[sparkIndex] = { x: tower.x + 18, y: tower.y };
  }

  const streets = crossings.map((crossing) => {
    const skew = spread(0.2);
    const at = (leftM: number, bendM: number): Point => ({
      x: crossing.x + skew * leftM + spread(bendM),
      y: crossing.y + leftM,
    });
    return [at(-430 + spread(110), 40), at(-170, 20), crossing, at(170, 20), at(430 + spread(110), 40)];
  });

  const sites = {
    scattered: () => scatteredSites(lengthM, towers, spread),
    far: () => farSites(lengthM, spread),
    at_crossings: () => sitesAt(crossings, spread),
  }[options.sites]();
  const landscape: Landscape = { towers, streets, sites, sparkStreet: streets[sparkIndex] };
  if (options.siteNearLine) {
    const middleM = crossings[Math.floor(0.75 * options.crossings)].x + 90;
    const site = besideLine(towers, middleM, NEAR_SITE_M);
    const others = sites.filter((other) => apartM(other, site) > SITE_SPACING_M / 2);
    landscape.sites = [...others, { ...site, name: "SYN-LINE", azimuthDeg: azimuthDeg(site, onLine(towers, middleM)) }];
    landscape.serviceRoad = [-600, -300, 0, 300, 600].map((stepM) => besideLine(towers, middleM + stepM, -28));
  }
  return landscape;
}

function layTowers(lengthM: number, random: Random): Point[] {
  const towers = [{ x: 0, y: 0 }];
  let slope = 0;
  while (towers.at(-1)!.x < lengthM) {
    const { x, y } = towers.at(-1)!;
    // A line runs straight, but for an angle tower now and then.
    if (random.uniform() < 0.2) slope = 0.08 * random.normal() - y / 3000;
    const stepM = SPAN_M * (0.9 + 0.2 * random.uniform());
    towers.push({ x: x + stepM, y: y + slope * stepM });
  }
  return towers;
}

function onLine(towers: Point[], x: number): Point {
  const end = towers.findIndex((tower, index) => index > 0 && (tower.x >= x || index === towers.length - 1));
  return between(towers[end - 1], towers[end], (x - towers[end - 1].x) / (towers[end].x - towers[end - 1].x));
}

function besideLine(towers: Point[], x: number, leftM: number): Point {
  const [foot, ahead] = [onLine(towers, x), onLine(towers, x + 0.01)];
  const scale = leftM / apartM(foot, ahead);
  return { x: foot.x - scale * (ahead.y - foot.y), y: foot.y + scale * (ahead.x - foot.x) };
}

type Spread = (halfWidth: number) => number;

/** A loose grid that takes no notice of the line, but for keeping off it. */
function scatteredSites(lengthM: number, towers: Point[], spread: Spread): Site[] {
  const points: Point[] = [];
  for (let x = 0; x < lengthM + SITE_SPACING_M / 2; x += SITE_SPACING_M) {
    const shiftM = spread(SITE_SPACING_M / 2);
    for (const row of [-1, 0, 1]) {
      const point = { x: x + spread(350), y: shiftM + row * SITE_SPACING_M + spread(200) };
      while (distanceToCourseM(point, towers) < SITE_CLEARANCE_M)
        point.y += Math.sign(point.y - onLine(towers, point.x).y);
      points.push(point);
    }
  }
  return named(points, spread);
}

function farSites(lengthM: number, spread: Spread): Site[] {
  const points: Point[] = [];
  for (let x = 0; x < lengthM + SITE_SPACING_M / 2; x += SITE_SPACING_M) {
    for (const side of [-1, 1]) points.push({ x: x + spread(350), y: side * (1500 + spread(150)) });
  }
  return named(points, spread);
}

function sitesAt(crossings: Point[], spread: Spread): Site[] {
  const points = crossings.map(({ x, y }) => ({ x: x + spread(40), y: y + spread(40) }));
  return named(points, spread);
}

function named(points: Point[], spread: Spread): Site[] {
  return points.map((point, index) => ({
    ...point,
    name: `SYN-${String(index + 1).padStart(2, "0")}`,
    azimuthDeg: 60 + spread(60),
  }));
}
