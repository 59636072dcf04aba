import type { LatLngTuple } from "leaflet";
import type { TableSpec } from "../../domain/table.js";
import type { Engine } from "./engine.js";

function polylineOf(wkt: string): LatLngTuple[] {
  return [...wkt.matchAll(/([-\d.e]+) ([-\d.e]+)/g)].map(([, lon, lat]) => [Number(lat), Number(lon)]);
}

/** Loads only the lines that the drives came near. A whole country's would slow the map. */
export async function loadPowerLines(engine: Engine, views: readonly TableSpec[]): Promise<LatLngTuple[][]> {
  if (!views.some(({ name }) => name === "lines")) return [];
  const lines = await engine.rows<{ geometry: string }>("SELECT geometry FROM lines SEMI JOIN samples USING (line_id)");
  return lines.map(({ geometry }) => polylineOf(geometry));
}
