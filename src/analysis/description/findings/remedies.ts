import { levelMetricOf } from "../../../domain/metrics.js";
import { wrapDegrees } from "../../../geo/ellipsoid.js";
import type { AnalysisSettings } from "../../settings.js";
import { classRemedies } from "../remedies.js";
import type { Finding } from "./finding.js";
import { towerName } from "./location.js";

/** An antenna that points within this angle of a place faces it: about half the beam of a sector. */
const FACING_DEG = 30;

type Facts = Omit<Finding, "remedies" | "profile">;

/** What to do about one finding, the first step first. `siteInZone` says that its serving site stands in the zone. */
export function remediesOf(finding: Facts, siteInZone: boolean, { diagnosis }: AnalysisSettings): string[] {
  const tower = `tower ${towerName(finding.tower_id, finding.tower_ref)}`;
  const inspect = `Ask the line's owner to inspect the insulators and fittings of ${tower} for sparking, then drive past it again.`;
  const first = finding.points_to_tower ? [inspect] : [];
  if (diagnosis.method === "thesis") return [...first, ...classRemedies(finding.tech, finding.class)];

  const road = `the road ${finding.place} (bearing ${finding.tower_bearing_deg}° from it)`;
  if (finding.status === "gone") return [`Nothing is needed: later passes along ${road} were clean.`];
  if (finding.strength === "unconfirmed" && finding.class !== "undetermined") {
    first.push(`Before any work, make two more passes in ${finding.tech} along ${road}.`);
  }
  const move = `Site ${finding.site} stands within the zone: shield its equipment or fit adaptive filters, or move it at least 50 m from the line.`;
  const atSite = siteInZone && finding.class !== "coverage" ? [move] : [];
  return [...first, ...classSteps(finding, tower, road), ...atSite];
}

/** The thesis's remedies for the class, each applied to this place. */
function classSteps(finding: Facts, tower: string, road: string): string[] {
  const cell = finding.cell === null ? "the serving cell" : `cell ${finding.cell}`;
  const aim = aimOf(finding, cell, road);
  const sweep = `Sweep the band of ${cell} beside ${tower} with a spectrum analyser, to find the source.`;
  const hop = `Use frequency hopping in ${cell}.`;
  switch (finding.class) {
    case "coverage":
      return [aim, `If no nearby site can reach the road by ${tower}, add one, at least 50 m from the line.`];
    case "suspected_coupling":
      return [sweep, hop, aim];
    case "interference":
      return finding.tech === "GSM"
        ? [`Look for a cell that reuses the channels of ${cell} and is heard at ${tower}, and retune it.`, hop, aim]
        : [sweep, `If it is a neighbour that overlaps ${cell} there, tilt that neighbour down.`, aim];
    case "undetermined": {
      const missing = finding.tech === "GSM" ? "RxLev and C/I" : levelMetricOf(finding.tech).label;
      return [`With ${missing} logged in a call on ${cell}, drive again along ${road}.`];
    }
  }
}

function aimOf(finding: Facts, cell: string, road: string): string {
  const { site, site_distance_m: awayM, bearing_deg: bearingDeg, azimuth_deg: azimuthDeg } = finding;
  if (bearingDeg === null) return `Adjust the tilt or the azimuth of ${cell} towards ${road}.`;
  const where = `the place lies ${Math.round(awayM!)} m from site ${site}, on a bearing of ${bearingDeg}°`;
  if (azimuthDeg === null) return `Adjust the tilt or the azimuth of ${cell}: ${where}.`;
  const offDeg = Math.round(wrapDegrees(bearingDeg - azimuthDeg));
  if (Math.abs(offDeg) <= FACING_DEG) return `Adjust the tilt of ${cell}, which already faces the right way: ${where}.`;
  const turn = `${Math.abs(offDeg)}° ${offDeg > 0 ? "clockwise" : "anticlockwise"}`;
  return `Turn ${cell} by up to ${turn} from its azimuth of ${azimuthDeg}°, and check its tilt: ${where}.`;
}
