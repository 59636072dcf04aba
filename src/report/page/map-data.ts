import type { LostCall } from "../../analysis/service/result.js";
import { MAX_LOST_CALLS } from "../../analysis/service/lost-calls.js";
import { grouped } from "../../domain/grouped.js";
import { isLevel, metricNamed, type MetricName } from "../../domain/metrics.js";
import { round } from "../../domain/round.js";
import type { DesignNotes } from "../../exposure/notes.js";
import { wrapDegrees } from "../../geo/ellipsoid.js";
import { fixed, listed } from "../format.js";
import type { ReportInput } from "../input.js";
import { runsOf } from "../runs.js";
import { FIELD_SCALES, inSteps, metricScales, type Scale } from "../scales.js";
import type { ReportSettings } from "../settings.js";
import { busiestArea, type Corners } from "./map-opening.js";
import type { Places } from "./map-places.js";
import { chooseRoads, type MapRoad } from "./map-roads.js";
import { MAX_FINDINGS_SHOWN } from "./sections/findings.js";

/** These limits keep the page small even when a whole country's network is given. */
const MAX_SPANS = 40_000;
const MAX_SITES = 3000;
/** Sites are shown this far beyond the route's extent. */
const SITE_MARGIN_DEG = 0.03;
/** This many decimals of a degree place a point to about a metre. */
const DEGREE_DECIMALS = 5;

export interface MapLine extends Places {
  id: string;
  name: string | null;
  /** Holds the number of the tower at each vertex, or 0 for a vertex that is not a tower. */
  towers: number[];
  /** This is the index of the line's design in `MapData.designs`, or -1 if the line has none. */
  design: number;
}

/** The page embeds this as JSON, and its script draws the map from it. */
export interface MapData {
  zoneM: number;
  lines: MapLine[];
  /** `reachM[f][i]` is how far from the line field scale f stays at or above its edge i, at mid-span. */
  designs: { label: string; reachM: number[][] }[];
  fieldScales: Scale[];
  /** A cell is a square of ground. Each two successive indices in `links` are cells that the route joins. */
  cells: Places & { samples: number[]; links: number[] };
  /** The map opens on this area, or on the whole route where it is null. */
  opening: Corners | null;
  /** The reader can colour the route by any of these. The first is shown at the start. */
  routes: (Scale & { values: (number | null)[] })[];
  /** These colour a level by the classes of the settings, in place of its 10 dB steps. Each has that level's name. */
  levelClasses: Scale[];
  roads: MapRoad[];
  /** This is true if more roads were given than the page can hold. */
  roadsAreCut: boolean;
  lostCalls: Places & { calls: Pick<LostCall, "kind" | "cell" | "log" | "time">[] };
  sites: Places & { names: string[] };
  findings: { rank: number; lon: number; lat: number; strength: string }[];
  tiles: ReportSettings["tiles"];
  attribution: string | undefined;
}

type Profile = DesignNotes["profile"];

/** Finds the farthest offset at which a field is at least `edge`, by interpolating between its profile's points. */
function reachM(profile: Profile, field: "e_v_per_m" | "b_ut", edge: number): number {
  const reaches = profile.map((point, index) => {
    if (point[field] < edge) return 0;
    const next = profile[index + Math.sign(point.offset_m)];
    if (!next || next[field] >= edge) return Math.abs(point.offset_m);
    const share = Math.log(point[field] / edge) / Math.log(point[field] / next[field]);
    return Math.abs(point.offset_m + share * (next.offset_m - point.offset_m));
  });
  return round(Math.max(...reaches), 1);
}

type Placer = (lon: ArrayLike<number>, lat: ArrayLike<number>) => Places;

function linesOf({ context: { network }, description: { map }, exposure }: ReportInput, place: Placer): MapLine[] {
  const { lon, lat, towerNumber } = network.vertices;
  const designOf = new Map(
    exposure.designs.flatMap(({ lines }, index) => lines.flatMap(({ line_ids }) => line_ids.map((id) => [id, index]))),
  );
  return runsOf(network, map.spans.slice(0, MAX_SPANS)).map(({ line, first, last }) => {
    const { id, name } = network.lines[line];
    const places = place(lon.subarray(first, last + 1), lat.subarray(first, last + 1));
    return { id, name, ...places, towers: [...towerNumber.subarray(first, last + 1)], design: designOf.get(id) ?? -1 };
  });
}

/** Picks the sites in and around the route's extent, with those beside a line first. */
function sitesOf({ context, description }: ReportInput, route: Places, place: Placer): MapData["sites"] {
  const within = (values: number[]): ((value: number) => boolean) => {
    const [low, high] = [Math.min(...values) - SITE_MARGIN_DEG, Math.max(...values) + SITE_MARGIN_DEG];
    return (value) => value >= low && value <= high;
  };
  const [hasLon, hasLat] = [within(route.lon), within(route.lat)];
  const around = [...description.sites_near_lines, ...context.sites.sectors].filter(
    ({ lon, lat }) => hasLat(lat) && hasLon(place([lon], [lat]).lon[0]),
  );
  const masts = Array.from(grouped(around, ({ site, lon, lat }) => `${lon} ${lat} ${site}`).values(), ([mast]) => mast);
  const shown = masts.slice(0, MAX_SITES);
  return {
    ...place(
      shown.map(({ lon }) => lon),
      shown.map(({ lat }) => lat),
    ),
    names: shown.map(({ site }) => site),
  };
}

/** Says in a sentence what the map leaves out to keep the page small. */
export function mapOmissions({ description: { map, service } }: ReportInput, data: MapData): string | false {
  const { sites, roads, roadsAreCut } = data;
  const cut = [
    map.spans.length > MAX_SPANS && `${MAX_SPANS} spans`,
    sites.names.length === MAX_SITES && `${MAX_SITES} sites`,
    roadsAreCut && `${fixed(roads.length)} roads`,
    service.lost_calls.length === MAX_LOST_CALLS && `the latest ${fixed(MAX_LOST_CALLS)} lost calls`,
  ].filter((limit) => limit !== false);
  return cut.length > 0 && ` The map is limited to ${listed(cut)}.`;
}

/** Gathers what the map draws. The caller must check that the route has at least one cell. */
export function mapDataOf(input: ReportInput): MapData {
  const { description, context, exposure, settings } = input;
  const { cells, links } = description.map;
  const [homeLon] = cells.lon;
  const place: Placer = (lon, lat) => ({
    lon: Array.from(lon, (degrees) => round(homeLon + wrapDegrees(degrees - homeLon), DEGREE_DECIMALS)),
    lat: Array.from(lat, (degrees) => round(degrees, DEGREE_DECIMALS)),
  });
  const route = place(cells.lon, cells.lat);
  const ofLevel = ({ name }: Scale<MetricName>): boolean => isLevel(metricNamed(name));
  const cellsWith = ({ name }: Scale<MetricName>): number =>
    cells.metrics[name]!.filter((mean) => mean !== null).length;
  const scales = metricScales(cells, context.settings);
  const levels = scales.filter(ofLevel).sort((a, b) => cellsWith(b) - cellsWith(a));
  const metrics = [...levels.map(inSteps), ...scales.filter((scale) => !ofLevel(scale))];
  const { roads, isCut } = chooseRoads(input.roads ?? [], cells);
  const lostCalls = description.service.lost_calls.filter(({ lon }) => lon !== null);
  const fieldScales = exposure.designs.length > 0 ? FIELD_SCALES : [];
  return {
    zoneM: context.settings.zone_m,
    lines: linesOf(input, place),
    designs: exposure.designs.map(({ label, profile }) => ({
      label,
      reachM: FIELD_SCALES.map(({ name, edges }) => edges.map((edge) => reachM(profile, name, edge))),
    })),
    fieldScales,
    cells: { ...route, samples: cells.samples, links },
    opening: busiestArea(
      route,
      cells.size_m.reduce((sum, sizeM) => sum + sizeM, 0),
    ),
    routes: [
      ...metrics.map((scale) => ({ ...scale, values: cells.metrics[scale.name]! })),
      ...fieldScales.map((scale) => ({ ...scale, values: cells[scale.name] })),
    ],
    levelClasses: levels,
    roads: roads.map((road) => ({ ...road, ...place(road.lon, road.lat) })),
    roadsAreCut: isCut,
    lostCalls: {
      ...place(
        lostCalls.map(({ lon }) => lon!),
        lostCalls.map(({ lat }) => lat!),
      ),
      calls: lostCalls.map(({ kind, cell, log, time }) => ({ kind, cell, log, time })),
    },
    sites: sitesOf(input, route, place),
    findings: description.findings.slice(0, MAX_FINDINGS_SHOWN).map(({ rank, strength, lon, lat }) => {
      return { rank, strength, lon: place([lon], [lat]).lon[0], lat };
    }),
    tiles: settings.tiles,
    attribution: settings.attribution,
  };
}
