import { round } from "../domain/round.js";
import type { Table, TableSpec } from "../domain/table.js";
import type { Network } from "../geo/network.js";
import { assume } from "./assumption.js";
import type { ExposureSettings } from "./settings.js";

// prettier-ignore
export const LINES: TableSpec = {
  name: "lines",
  description: "One row for each overhead line, with what was assumed of it",
  columns: [
    { name: "line_id", type: "text", description: "As in samples" },
    { name: "name", type: "text", description: "The line's name in its file" },
    { name: "voltage_kv", type: "double", unit: "kV", description: "The voltage that its file gives" },
    { name: "cables", type: "integer", description: "The phase conductors that its file gives" },
    { name: "tower_type", type: "text", description: "The geometry used for its fields" },
    { name: "assumed_voltage_kv", type: "double", unit: "kV", description: "The voltage used for its fields" },
    { name: "assumed_current_a", type: "double", unit: "A", description: "The current in each phase used for its fields" },
    { name: "assumption", type: "text", description: "Why that type and current" },
    { name: "length_m", type: "double", unit: "m", description: "Length of its centre line" },
    { name: "towers", type: "integer", description: "Its vertices, each taken as a tower" },
    { name: "source", type: "text", description: "The file that it came from" },
    { name: "geometry", type: "text", description: "Its course as WKT, in WGS 84 longitude and latitude" },
    { name: "phasing", type: "text", description: "transposed or untransposed, as assumed for a double circuit" },
  ],
};

/** Makes the table `lines`. `chosen` holds the indices of the lines to list, and defaults to all. */
export function linesTable(network: Network, settings: ExposureSettings, chosen = [...network.lines.keys()]): Table {
  const { firstVertex, lon, lat, towerNumber } = network.vertices;
  const rows = chosen.map((index) => {
    const line = network.lines[index];
    const { typeName, voltageKv, currentA, reason, phasing } = assume(line, settings);
    const points: string[] = [];
    for (let vertex = firstVertex[index]; vertex < firstVertex[index + 1]; vertex++) {
      points.push(`${round(lon[vertex], 7)} ${round(lat[vertex], 7)}`);
    }
    return {
      line_id: line.id,
      name: line.name,
      voltage_kv: line.voltageKv,
      cables: line.cables,
      tower_type: typeName,
      assumed_voltage_kv: voltageKv,
      assumed_current_a: currentA,
      assumption: reason,
      length_m: round(network.lineLengthM(index), 1),
      towers: towerNumber[firstVertex[index + 1] - 1],
      source: line.source,
      geometry: `LINESTRING (${points.join(", ")})`,
      phasing,
    };
  });
  return { ...LINES, rows };
}
