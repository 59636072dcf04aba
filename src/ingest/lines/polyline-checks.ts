import { StrayFileError } from "../../domain/errors.js";
import type { PowerLine } from "../../domain/power-line.js";
import { distanceM } from "../../geo/ellipsoid.js";
import type { FileWarnings } from "../files/warnings.js";
import { isLonLat } from "./coordinates.js";
import type { Feature, Layer, Part } from "./layer.js";

/** About two centimetres, which is more than the distance within which the network takes vertices as one tower. */
const SAME_POINT_DEG = 2e-7;
/** Only crossings of fjords and straits are longer. */
const LONG_SPAN_M = 2000;

/** Whether a part can be a line. Where it cannot, a warning says why. */
export function isPolyline(part: Part | undefined, { place }: Feature, warnings: FileWarnings): part is Part {
  const leaveOut = (problem: string, value?: string): false => {
    warnings.add(`a line ${problem}, and is left out`, { ...place, value, remedy: "Correct or remove it." });
    return false;
  };
  if (!part) return leaveOut("has no geometry that can be read");
  const { x, y } = part;
  let moves = false;
  for (let vertex = 0; vertex < x.length; vertex++) {
    if (!isLonLat(x[vertex], y[vertex])) {
      return leaveOut(`has no valid longitude and latitude at vertex ${vertex + 1}`, `${x[vertex]}, ${y[vertex]}`);
    }
    moves ||= Math.abs(x[vertex] - x[0]) > SAME_POINT_DEG || Math.abs(y[vertex] - y[0]) > SAME_POINT_DEG;
  }
  return moves || leaveOut("has fewer than two distinct vertices");
}

/** Warns of towers that we joined though they lie far apart, and refuses points that are no towers at all. */
export function checkSpans(
  { lon, lat, towerRefs }: PowerLine,
  { place }: Feature,
  layer: Layer,
  warnings: FileWarnings,
): void {
  const isFar = (end: number): boolean => distanceM(lon[end - 1], lat[end - 1], lon[end], lat[end]) > LONG_SPAN_M;
  const far = [...lon.keys()].filter((end) => end > 0 && isFar(end));
  if (far.length === 0) return;
  if (layer.towers === "guessed" && 2 * far.length >= lon.length - 1) {
    throw new StrayFileError("is a table of points that lie too far apart to be the towers of a line", {
      file: warnings.file,
      remedy: 'If they are towers, add a column "line" that names the line of each.',
    });
  }
  const [tower] = far;
  warnings.add(`a line that starts here has a tower more than ${LONG_SPAN_M / 1000} km from the one before`, {
    ...place,
    value: towerRefs?.[tower] ?? `${lon[tower]}, ${lat[tower]}`,
    remedy: "Check that tower's position, the order of the rows and the names of the lines.",
  });
}
