import * as Plot from "@observablehq/plot";
import { linearSteps, logSteps } from "../../physics/steps.js";
import type { MapPanel } from "../model.js";
import { drawable, extent, scaleOf } from "./scales.js";
import { COLOUR_BAR_PX, FRAME, PANEL_WIDTH_PX } from "./style.js";

const MARGIN_RIGHT_PX = 14;
const MAX_HEIGHT_PX = 520;
const MIN_BAR_HEIGHT_PX = 200;

/** The size of the coloured area. A map to scale is as large as fits, with a metre the same length each way. */
function areaOf(
  [left, right]: number[],
  [bottom, top]: number[],
  toScale = false,
): { widthPx: number; heightPx: number } {
  const widthPx = PANEL_WIDTH_PX - COLOUR_BAR_PX - FRAME.marginLeft - MARGIN_RIGHT_PX - 12;
  if (!toScale) return { widthPx, heightPx: FRAME.height - FRAME.marginTop - FRAME.marginBottom };
  const perMetre = Math.min(widthPx / (right - left), MAX_HEIGHT_PX / (top - bottom));
  return {
    widthPx: Math.max(1, Math.round(perMetre * (right - left))),
    heightPx: Math.max(1, Math.round(perMetre * (top - bottom))),
  };
}

/** The two ends of the cell round each node of a grid. */
function cellEdges(nodes: readonly number[]): Map<number, [number, number]> {
  const sorted = [...new Set(nodes)].sort((a, b) => a - b);
  if (sorted.length === 1) return new Map([[sorted[0], [sorted[0] - 0.5, sorted[0] + 0.5]]]);
  const halfway = (node: number, neighbour = node): number => (node + neighbour) / 2;
  return new Map(sorted.map((node, at) => [node, [halfway(node, sorted[at - 1]), halfway(node, sorted[at + 1])]]));
}

/** The map, then its colour bar. Values of both signs get a scale that is white at zero. */
export function mapCharts({ x, y, colour, cells, toScale, points = [] }: MapPanel): Plot.PlotOptions[] {
  const shown = cells.filter(({ value }) => !Number.isNaN(drawable(value, colour)));
  let [low, high] = colour.domain ?? extent(shown.map(({ value }) => value));
  const signed = !colour.domain && low < 0 && high > 0 && Math.min(-low, high) > 0.01 * Math.max(-low, high);
  if (signed) [low, high] = [Math.min(low, -high), Math.max(high, -low)];
  const color: Plot.ScaleOptions = {
    type: colour.log ? "log" : "linear",
    scheme: signed ? "burd" : "viridis",
    domain: [low, high],
    clamp: true,
  };
  const across = cellEdges(cells.map((cell) => cell.x));
  const up = cellEdges(cells.map((cell) => cell.y));
  const steps = (colour.log ? logSteps : linearSteps)(low, high, 65);
  const [xs, ys] = [across, up].map((edges) => [...edges.values()].flat());
  const { widthPx, heightPx } = areaOf(x.domain ?? extent(xs), y.domain ?? extent(ys), toScale);
  const height = heightPx + FRAME.marginTop + FRAME.marginBottom;
  const { label: colourLabel, ...colourScale } = scaleOf({ ...colour, domain: [low, high] }, []);
  const map: Plot.PlotOptions = {
    width: widthPx + FRAME.marginLeft + MARGIN_RIGHT_PX,
    height,
    marginRight: MARGIN_RIGHT_PX,
    x: { ...scaleOf(x, xs), labelAnchor: "center" },
    y: scaleOf(y, ys),
    color,
    marks: [
      Plot.rect(shown, {
        x1: (cell) => across.get(cell.x)![0],
        x2: (cell) => across.get(cell.x)![1],
        y1: (cell) => up.get(cell.y)![0],
        y2: (cell) => up.get(cell.y)![1],
        fill: "value",
        shapeRendering: "crispEdges",
        clip: true,
      }),
      Plot.dot(points, { x: "x", y: "y", r: 3, fill: "white", stroke: "black", clip: true }),
      Plot.text(points, { x: "x", y: "y", text: "label", dy: -10, fill: "black", stroke: "white", clip: true }),
    ],
  };
  const bar: Plot.PlotOptions = {
    width: COLOUR_BAR_PX,
    height: Math.max(height, MIN_BAR_HEIGHT_PX),
    marginLeft: 0,
    marginRight: COLOUR_BAR_PX - 14,
    y: { ...colourScale, label: colourLabel, labelAnchor: "center", labelOffset: COLOUR_BAR_PX - 18, axis: "right" },
    color,
    marks: [
      Plot.rect(steps.slice(1), {
        y1: steps.slice(0, -1),
        y2: steps.slice(1),
        fill: steps.slice(1),
        shapeRendering: "crispEdges",
      }),
    ],
  };
  return [map, bar];
}
