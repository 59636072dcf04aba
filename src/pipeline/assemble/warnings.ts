import { HOUR_MS } from "../../domain/durations.js";
import type { LogFacts } from "../../domain/log.js";
import type { LogRecord } from "../../domain/provenance.js";
import type { LineVertices } from "../../geo/line-vertices.js";
import { distanceM } from "../../geo/ellipsoid.js";
import { stemOf } from "../inputs/names.js";
import type { RunContext } from "../stages/context.js";
import type { PlacingStats } from "../stages/results.js";

/** If swapped axes or a changed sign bring the lines this near to the drives, that mistake is the likely cause. */
const SAME_REGION_M = 200_000;
const MAX_ZONE_MS = 14 * HOUR_MS;

/** Gives the warnings from reading a file, each led by the file's name. */
export function fileWarnings(name: string, { warnings, records }: LogFacts): string[] {
  const rejected = `Rejected records: ${records.rejected}. The view "rejects" gives the line and the reason of each.`;
  return [...warnings, ...(records.rejected > 0 ? [rejected] : [])].map((warning) => `${name}: ${warning}`);
}

/** Explains missing positions, if tracks conflict or more than a quarter of a log's samples have none. */
export function positionWarnings(
  name: string,
  facts: LogFacts,
  { counts, conflicts }: PlacingStats,
  { tracks }: RunContext,
): string[] {
  const samples = facts.samples - counts.outside_days;
  const lacking = `${counts.without_position} of its ${samples} samples have no position`;
  if (conflicts > 0) {
    return [
      `${lacking}: GPS tracks of the same time lie far apart. Give the log and its track one name before the first dot.`,
    ];
  }
  if (counts.without_position <= samples / 4) return [];
  if (tracks.length === 0) return [`${lacking}. If its GPS track is in another file, give that with --gps.`];

  const middleMs = (facts.first_time_ms! + facts.last_time_ms!) / 2;
  const namesakes = tracks.filter((track) => stemOf(track.name) === stemOf(name));
  const { track, aheadMs } = (namesakes.length > 0 ? namesakes : tracks)
    .map((track) => ({ track, aheadMs: middleMs - (track.firstMs + track.lastMs) / 2 }))
    .reduce((a, b) => (Math.abs(b.aheadMs) < Math.abs(a.aheadMs) ? b : a));
  const overlaps = track.firstMs <= facts.last_time_ms! && track.lastMs >= facts.first_time_ms!;
  const spans = `the log runs ${span(facts.first_time_ms!, facts.last_time_ms!)}, and ${track.name} ${span(track.firstMs, track.lastMs)}`;
  const problem = `${lacking}: log and GPS track ${overlaps ? "overlap only in part" : "do not overlap"} in time (${spans}).`;
  return [`${problem} ${clockRemedy(aheadMs, facts.zone_assumed)}`];
}

function span(firstMs: number, lastMs: number): string {
  const [first, last] = [firstMs, lastMs].map((ms) => new Date(ms).toISOString().slice(0, 19).replace("T", " "));
  return `from ${first} to ${last} UTC`;
}

function clockRemedy(aheadMs: number, zoneAssumed: boolean): string {
  if (Math.abs(aheadMs) > MAX_ZONE_MS + HOUR_MS / 2) return "Check the dates of both, and --date.";
  const halfHours = Math.round(Math.abs(aheadMs) / (HOUR_MS / 2));
  if (halfHours === 0) return "If one clock was wrong, set locate.gps_offset_s.";
  const offset = `${aheadMs < 0 ? "-" : "+"}${String(halfHours >> 1).padStart(2, "0")}:${halfHours % 2 ? "30" : "00"}`;
  if (zoneAssumed) return `The log's clock seems to be in the zone UTC${offset}: try --timezone UTC${offset}.`;
  return `The log's clock is about ${offset} from the track's: check --timezone, or set locate.gps_offset_s.`;
}

/** Gives the warnings that concern the whole run rather than one file. */
export function runWarnings(
  logs: LogRecord[],
  firstPosition: PlacingStats["firstPosition"],
  vertices: LineVertices,
  sectors: number,
): string[] {
  const warnings: string[] = [];
  const total = (count: (log: LogRecord) => number): number => logs.reduce((sum, log) => sum + count(log), 0);
  const zoneless = logs.filter((log) => log.zone_assumed);
  if (zoneless.length > 0) {
    const which = zoneless.length === 1 ? `${zoneless[0].log} states` : `${zoneless.length} logs state`;
    warnings.push(`${which} no time zone, so times are taken as UTC. Set --timezone if they are local.`);
  }
  if (logs.length === 0) warnings.push("No log is ready for the chosen days, so the report has no samples.");
  if (vertices.lines.length === 0)
    warnings.push("There is no overhead line to measure against. Give the lines with --lines.");
  else if (firstPosition && total((log) => log.near_a_line) === 0)
    warnings.push(whyNoLineIsNear(firstPosition, vertices));
  if (firstPosition && sectors > 0 && total((log) => log.with_site) === 0) {
    warnings.push(
      "No sample's serving cell is in the table of sites. Its cell identities must be those of samples.cell.",
    );
  }
  return warnings;
}

function whyNoLineIsNear([lon, lat]: [number, number], vertices: LineVertices): string {
  const nearestM = (toLon: number, toLat: number): number =>
    vertices.lon.reduce(
      (least, _, at) => Math.min(least, distanceM(toLon, toLat, vertices.lon[at], vertices.lat[at])),
      Infinity,
    );
  const awayM = nearestM(lon, lat);
  const explains = (toLon: number, toLat: number): boolean =>
    nearestM(toLon, toLat) < Math.min(SAME_REGION_M, awayM / 10);
  const problem = `No line is near any sample: the drives are at longitude ${lon.toFixed(3)}, latitude ${lat.toFixed(3)}, about ${Math.ceil(awayM / 1000)} km from the nearest.`;
  if (explains(lat, lon)) {
    return `${problem} Longitude and latitude seem to be swapped. If that is in the lines, set network.swap_axes; if in the logs, ingest.columns.`;
  }
  if (explains(-lon, lat) || explains(lon, -lat))
    return `${problem} A minus sign, for west or south, seems to be missing from the lines or the logs.`;
  return `${problem} Check that the lines cover this area, and that they are in longitude and latitude or state their projection (network.crs).`;
}
