import { mkdirSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { HOUR_MS } from "../../../src/domain/durations.js";
import { seededRandom } from "../../../src/domain/random.js";
import { round } from "../../../src/domain/round.js";
import { planDrives } from "./drives.js";
import { AREA_CODE, type Counts, Handset } from "./handset.js";
import { layLandscape } from "./landscape.js";
import { writeLteLog } from "./lte-log.js";
import { writeNemoLog } from "./nemo-log.js";
import { type CampaignOptions, DEFAULT_OPTIONS, ZONE_M } from "./options.js";
import { type Point, toLonLat } from "./plane.js";
import { type Cell, CI_PER_LEVEL, Radio } from "./radio.js";
import { Vehicle } from "./vehicle.js";

const LINE_ID = "SYN-150";
const NOTICE = "SYNTHETIC: made by Driveline's simulator. It describes no real line or network.";
/** Monday 4 March 2024, 09:00 local time. Four drives are made each day, two hours apart. */
const FIRST_DRIVE_MS = Date.UTC(2024, 2, 4, 9);

/** What was planted, and what the simulator counted as it went. The zone is judged by the car's true position. */
export interface Truth extends Counts {
  synthetic: true;
  seed: number;
  zone_m: number;
  /** Inside the zone minus outside it. */
  effect_db: number;
  ci_effect_db: number;
  sparking_tower: string | null;
  sites_near_line: string[];
  crossings: number;
  logs: number;
  km: number;
}

export interface Campaign {
  /** Path → text: `logs/*`, `lines.geojson`, `sites.csv` and `truth.json`. */
  files: Record<string, string>;
  truth: Truth;
}

/** A synthetic campaign along one 150 kV line near Radès. The same options give the same bytes. */
export function simulateCampaign(given: Partial<CampaignOptions> = {}): Campaign {
  const options = { ...DEFAULT_OPTIONS, ...given };
  // A stream for each job, so that planting an effect changes neither the ground nor the way it is driven.
  const stream = (job: number) => seededRandom(1000 * options.seed + job);
  const landscape = layLandscape(options, stream(0));
  const radio = new Radio(landscape, options, stream(1));
  const drives = planDrives(landscape, options);
  const truth: Truth = {
    synthetic: true,
    seed: options.seed,
    zone_m: ZONE_M,
    effect_db: round(-options.lossDb, 2),
    ci_effect_db: round(-CI_PER_LEVEL * options.lossDb - options.noiseDb, 2),
    sparking_tower: options.sparkingTower === null ? null : `${LINE_ID}/${options.sparkingTower}`,
    sites_near_line: options.siteNearLine ? [landscape.sites.at(-1)!.name] : [],
    crossings: options.crossings,
    logs: drives.length,
    km: 0,
    reports: 0,
    reports_in_zone: 0,
    call_drops: 0,
    call_failures: 0,
    handovers: 0,
    handover_failures: 0,
  };

  const files: Campaign["files"] = {};
  drives.forEach(({ name, route, calls }, index) => {
    const vehicle = new Vehicle(route, stream(2 + 3 * index));
    const startMs = FIRST_DRIVE_MS + (24 * Math.floor(index / 4) + 2 * (index % 4)) * HOUR_MS;
    const clock = { startMs, lagS: options.lagS[index % options.lagS.length] };
    if (options.tech === "LTE") {
      files[`logs/synthetic-${name}.csv`] = writeLteLog(vehicle, radio, truth, clock, stream(3 + 3 * index));
    } else {
      const handset = new Handset(radio, calls, truth, stream(3 + 3 * index));
      files[`logs/synthetic-${name}.1.nmf`] = writeNemoLog(vehicle, handset, clock, stream(4 + 3 * index));
    }
    truth.km = round(truth.km + vehicle.drivenM / 1000, 3);
  });
  files["lines.geojson"] = linesGeoJson(landscape.towers);
  files["sites.csv"] = sitesCsv(radio.cells, options.tech);
  files["truth.json"] = `${JSON.stringify(truth, null, 2)}\n`;
  return { files, truth };
}

export function writeFiles(folder: string, files: Campaign["files"]): void {
  for (const [path, text] of Object.entries(files)) {
    mkdirSync(dirname(join(folder, path)), { recursive: true });
    writeFileSync(join(folder, path), text);
  }
}

function linesGeoJson(towers: Point[]): string {
  const properties = {
    id: LINE_ID,
    name: "Synthetic 150 kV line",
    power: "line",
    voltage: "150000",
    cables: "3",
    frequency: "50",
  };
  const coordinates = towers.map((tower) => toLonLat(tower).map((degrees) => round(degrees, 7)));
  const features = [{ type: "Feature", properties, geometry: { type: "LineString", coordinates } }];
  return `${JSON.stringify({ type: "FeatureCollection", synthetic: true, description: NOTICE, features })}\n`;
}

function sitesCsv(cells: Cell[], tech: string): string {
  const rows = cells.map(({ site, id, azimuthDeg }) => {
    const [lon, lat] = toLonLat(site);
    return [site.name, id, AREA_CODE, tech, lat.toFixed(6), lon.toFixed(6), azimuthDeg, 30].join(",");
  });
  return [`# ${NOTICE}`, "site,cell_id,lac,technology,latitude,longitude,azimuth,height_m", ...rows, ""].join("\n");
}
