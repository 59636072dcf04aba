import { round } from "../domain/round.js";
import type { Table, TableSpec } from "../domain/table.js";
import { toEarthCentred } from "../geo/ellipsoid.js";
import type { Network } from "../geo/network.js";
import { DigitRounder } from "./digits.js";
import { FIELD_DIGITS, type FieldGrid } from "./field-grid.js";

export const FIELD_GRID: TableSpec = {
  name: "field_grid",
  description: "E and B at antenna height on cross-sections of the spans that the drives came near",
  columns: [
    { name: "line_id", type: "text", description: "The line that the cross-section belongs to" },
    { name: "span", type: "integer", description: "Its span, from 1" },
    { name: "along_m", type: "double", unit: "m", description: "Position along the line, from its first vertex" },
    { name: "offset_m", type: "double", unit: "m", description: "Offset from the span's axis, positive to its left" },
    { name: "lon", type: "double", unit: "°", description: "Longitude, WGS 84" },
    { name: "lat", type: "double", unit: "°", description: "Latitude, WGS 84" },
    { name: "e_v_per_m", type: "double", unit: "V/m", description: "Computed RMS electric field, from all lines" },
    { name: "b_ut", type: "double", unit: "µT", description: "Computed RMS magnetic flux density, from all lines" },
  ],
};

const MAX_ROWS = 8000;
/** Each span needs grids of its own, so this bounds the time. */
const MAX_SPANS = 250;
const OFFSETS_M = [-200, -100, -50, -35, -20, -10, -5, 0, 5, 10, 20, 35, 50, 100, 200];
/** Each count is even, so that one cross-section is at mid-span. */
const SECTIONS_PER_SPAN = [8, 4, 2];

/** Tabulates E and B across the spans with these indices. If there are very many, it takes an evenly spaced subset. */
export function fieldGridTable(
  network: Network,
  grid: FieldGrid,
  searchRadiusM: number,
  spans: readonly number[],
): Table {
  const offsetsM = OFFSETS_M.filter((offsetM) => Math.abs(offsetM) <= searchRadiusM);
  const sorted = [...new Set(spans)].sort((a, b) => a - b);
  const stride = Math.ceil(sorted.length / MAX_SPANS);
  const chosen = sorted.filter((_, index) => index % stride === 0);
  const sections = SECTIONS_PER_SPAN.find((count) => count * chosen.length * OFFSETS_M.length <= MAX_ROWS)!;

  const digits = new DigitRounder(FIELD_DIGITS);
  const point = new Float64Array(3);
  const rows: object[] = [];
  for (const span of chosen) {
    const line = network.lineOf[span];
    for (let section = 0; section < sections; section++) {
      const withinM = (network.spanLengthM[span] * section) / sections;
      for (const offsetM of offsetsM) {
        const [lon, lat] = network.pointAt(span, withinM, offsetM);
        toEarthCentred(lon, lat, point);
        grid.find(lon, lat, point, 0);
        rows.push({
          line_id: network.lines[line].id,
          span: span - network.vertices.firstVertex[line] + 1,
          along_m: round(network.alongM[span] + withinM, 1),
          offset_m: offsetM,
          lon: round(lon, 7),
          lat: round(lat, 7),
          e_v_per_m: digits.round(grid.eVPerM),
          b_ut: digits.round(grid.bUt),
        });
      }
    }
  }
  return { ...FIELD_GRID, rows };
}
