import { intervalOf } from "../../domain/bands.js";
import type { MapData } from "../page/map-data.js";
import { INK, NO_DATA } from "../palette.js";

export type CanvasPoint = [x: number, y: number];

const MIN_WIDTH_PX = 3;
const MAX_WIDTH_PX = 7;
/** The line is drawn as wide as this much ground, but between `MIN_WIDTH_PX` and `MAX_WIDTH_PX`. */
const WIDTH_M = 25;

/**
 * Draws the route as a line. `points` are its cells on the canvas. Each link takes the colour of either end up to its
 * middle, and a cell with no link is a dot. Cells keep their order, so that no colour is favoured where they overlap.
 */
export function drawRoute(
  pen: CanvasRenderingContext2D,
  points: CanvasPoint[],
  neighbours: number[][],
  route: MapData["routes"][number],
  pxPerM: number,
): void {
  const widthPx = Math.min(MAX_WIDTH_PX, Math.max(MIN_WIDTH_PX, WIDTH_M * pxPerM));
  const stroke = (colourOf: (value: number | null) => string | undefined, lineWidth: number): void => {
    let colour: string | undefined;
    pen.lineWidth = lineWidth;
    pen.beginPath();
    route.values.forEach((value, cell) => {
      const own = colourOf(value);
      if (!own) return;
      if (own !== colour) {
        pen.stroke();
        pen.beginPath();
        pen.strokeStyle = colour = own;
      }
      const [x, y] = points[cell];
      for (const other of neighbours[cell].length > 0 ? neighbours[cell] : [cell]) {
        pen.moveTo(x + 0.01, y);
        pen.lineTo((x + points[other][0]) / 2, (y + points[other][1]) / 2);
      }
    });
    pen.stroke();
  };
  stroke((value) => (value === null ? NO_DATA : undefined), widthPx - 1);
  stroke((value) => (value === null ? undefined : `${INK}70`), widthPx + 1.2);
  stroke((value) => (value === null ? undefined : route.classes[intervalOf(value, route.edges)].colour), widthPx);
}

/** Draws a cross for a call that dropped, and a diamond for one that was never set up. */
export function drawLostCall(pen: CanvasRenderingContext2D, [x, y]: CanvasPoint, isDropped: boolean): void {
  const shape = isDropped ? "m-4.5-4.5l9 9m0-9l-9 9" : "m0-5.5l5.5 5.5-5.5 5.5-5.5-5.5z";
  const path = new Path2D(`M${x} ${y}${shape}`);
  [pen.strokeStyle, pen.fillStyle, pen.lineWidth] = ["white", INK, isDropped ? 6 : 3];
  pen.stroke(path);
  [pen.strokeStyle, pen.lineWidth] = [INK, 2.5];
  if (isDropped) pen.stroke(path);
  else pen.fill(path);
}
