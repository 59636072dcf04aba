import * as Plot from "@observablehq/plot";
import L from "leaflet";
import { colourScale, DISTINCT_COLOURS, legendOf } from "./colours.js";
import { chooser, countText, element, note } from "./dom.js";
import { PointLayer } from "./point-layer.js";
import type { Column, Result } from "./result.js";
import { cellText } from "./table-display.js";

const CLICK_REACH_PX = 10;

function columnNamed({ columns }: Result, pattern: RegExp): Column | undefined {
  return columns.find(({ name, kind }) => kind === "number" && pattern.test(name));
}

function describeRow(result: Result, row: number): HTMLElement {
  const [cells] = result.rows(row, row + 1);
  const lines = result.columns
    .filter(({ index }) => cells[index] !== null)
    .map(({ index, label }) => element("tr", {}, element("th", {}, label), element("td", {}, cellText(cells[index]))));
  return element("table", {}, ...lines);
}

/** Colours the dots by a column, and gives the legend. */
function colourBy(points: PointLayer, result: Result, column: Column | undefined): Element[] {
  if (!column) {
    points.paint(() => DISTINCT_COLOURS[0]);
    return [];
  }
  const values = column.kind === "text" ? result.texts(column) : result.numbers(column);
  const color = colourScale(column, values);
  const { apply } = Plot.scale({ color });
  points.paint((row) => apply(values[row]));
  return [legendOf(color)];
}

/** A map of dots and power lines on a blank background, fitted to the dots. */
export function plainMap(frame: HTMLElement, points: PointLayer, powerLines: L.LatLngTuple[][]): L.Map {
  const map = L.map(frame, {
    attributionControl: false,
    preferCanvas: true,
    zoomAnimation: false,
    fadeAnimation: false,
    zoomSnap: 0.25,
  });
  map.fitBounds(points.bounds, { padding: [24, 24], maxZoom: 17 }).addLayer(points);
  L.polyline(powerLines, { color: "#222", weight: 1.5, dashArray: "6 4", interactive: false }).addTo(map);
  L.control.scale({ imperial: false }).addTo(map);
  return map;
}

/** Shows a result's positions on a map, and returns a function that removes the map. */
export function showMap(result: Result, into: HTMLElement, powerLines: L.LatLngTuple[][]): (() => void) | void {
  const lon = columnNamed(result, /^(lon|lng|longitude)$/i);
  const lat = columnNamed(result, /^(lat|latitude)$/i);
  if (!lon || !lat) return into.append(note("A map needs columns named lon and lat."));
  const points = new PointLayer(result.numbers(lon), result.numbers(lat));
  if (points.count === 0) return into.append(note("No row has a position."));

  const others = result.columns.filter((column) => column !== lon && column !== lat);
  const first = others.find(({ index }) => index > Math.max(lon.index, lat.index)) ?? others.at(0);
  const legend = element("div");
  const recolour = (column: Column | undefined): void => legend.replaceChildren(...colourBy(points, result, column));
  const frame = element("div", { className: "map" });
  const unplaced = result.length - points.count;
  into.append(
    element("div", { className: "bar" }, chooser("Colour", [undefined, ...others], first, recolour), legend),
    frame,
    note(
      `Click a dot for its row. ${powerLines.length > 0 ? "Power lines are dashed. " : ""}` +
        (unplaced > 0 ? `Rows with no position: ${countText(unplaced)}.` : ""),
    ),
  );
  recolour(first);

  const map = plainMap(frame, points, powerLines);
  map.on("click", ({ latlng }) => {
    const row = points.rowNear(latlng, map.getZoom(), CLICK_REACH_PX);
    if (row >= 0) map.openPopup(describeRow(result, row), latlng, { maxHeight: 260, maxWidth: 420 });
  });
  return () => map.remove();
}
