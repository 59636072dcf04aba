import type { RouteMap } from "../../analysis/description/result.js";
import type { Table } from "../../domain/table.js";
import { originOf, type ReportFiles, type ReportInput } from "../input.js";
import { FINDING, ZONE } from "../palette.js";
import { FIELD_SCALES, metricScales } from "../scales.js";
import { writeGeoJson } from "./geojson.js";
import { writeKmz } from "./kmz.js";
import { type Layer, type StyledLayer, vectorOf } from "./layer.js";
import { linesLayer } from "./lines-layer.js";
import { binsLayer, classedLayer, pointLayer } from "./point-layers.js";

export interface LayersInput extends Pick<ReportInput, "settings" | "context"> {
  map: RouteMap;
  findings: Table;
  fieldGrid: Table;
  /** The layer that `corridorsLayer` made. */
  corridors: Layer;
}

/** White stands out on aerial pictures. */
const LINE_COLOUR = "#ffffff";

function plainLayer(layer: Layer, colour: string, labels: string[]): StyledLayer {
  return { ...layer, visible: true, colours: labels.map(() => colour), labels };
}

/** A GeoJSON file for each map layer, empty or not, and one KMZ of them all. */
export function renderLayers(input: LayersInput): ReportFiles {
  const { map, context, settings, corridors } = input;
  const lines = linesLayer(context.network, map.spans);
  const bins = binsLayer(map.cells);
  const fieldGrid = pointLayer(input.fieldGrid);
  const findings = pointLayer(input.findings);

  const files: ReportFiles = new Map();
  const members = { synthetic: settings.synthetic, attribution: settings.attribution };
  for (const layer of [lines, corridors, bins, fieldGrid, findings]) {
    files.set(`map/${layer.name}.geojson`, writeGeoJson(layer, members));
  }
  const lineNames = vectorOf(lines, "line_id").map((id, index) => String(vectorOf(lines, "name")[index] ?? id));
  const folders = [
    plainLayer(
      findings,
      FINDING,
      vectorOf(findings, "rank").map((rank) => `Finding ${rank}`),
    ),
    plainLayer(lines, LINE_COLOUR, lineNames),
    plainLayer(corridors, ZONE, lineNames),
    ...metricScales(map.cells, context.settings).map((scale, at) => classedLayer(bins, scale, at === 0)),
    ...FIELD_SCALES.map((scale) => classedLayer(fieldGrid, scale, false)),
  ];
  return files.set("map/layers.kmz", writeKmz(folders, settings.title, originOf(settings)));
}
