import { isRecord } from "../../domain/section.js";
import type { FileWarnings } from "../files/warnings.js";
import { coordinateOf } from "./layer.js";

/** The members in which ArcGIS and WFS servers say that they stopped at their limit. */
const FLAGS = ["exceededTransferLimit", "truncatedResponse"];
/** The members in which WFS, OGC API, GeoServer and open-data portals say how many features the query matched. */
const TOTALS = ["numberMatched", "totalFeatures", "total_count", "total", "nhits"];

/** Warns if the members of a download's outermost object say that the server held back some of its features. */
export function warnIfCutShort(
  members: Record<string, unknown>,
  featureCount: number | undefined,
  warnings: FileWarnings,
): void {
  const facts = { ...(isRecord(members.properties) && members.properties), ...members };
  const returned = featureCount ?? coordinateOf(facts.numberReturned);
  const flag = FLAGS.find((name) => String(facts[name]) === "true");
  const total = TOTALS.find((name) => coordinateOf(facts[name]) > returned);
  const links = Array.isArray(facts.links) ? facts.links : [];
  const hasNext = typeof facts.next === "string" || links.some((link) => isRecord(link) && link.rel === "next");
  const value =
    flag ?? (total ? `${total} ${facts[total]}, of which ${returned} are here` : hasNext && "a link to a next page");
  if (!value) return;
  warnings.add("is a download that was cut short, so lines may be missing", {
    value,
    remedy: "Give all its pages, or download a smaller area.",
  });
}
