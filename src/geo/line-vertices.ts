import geodesic from "geographiclib-geodesic";
import type { LineFacts, PowerLine } from "../domain/power-line.js";
import { wrapDegrees } from "./ellipsoid.js";

/** Up to this length a span is taken as lying in a plane, which is right to a millimetre. */
const MAX_SPAN_M = 10_000;
/** A step shorter than this in both coordinates is under `MAX_SPAN_M`. */
const SHORT_STEP_DEG = 0.06;
/** Vertices closer than this, about a centimetre, are one tower. */
const SAME_VERTEX_DEG = 1e-7;

/** The vertices of all lines, end to end, as plain data that can be stored or sent to a thread. */
export interface LineVertices {
  lines: LineFacts[];
  /** Line i has the vertices from `firstVertex[i]` up to, not including, `firstVertex[i + 1]`. */
  firstVertex: Int32Array;
  lon: Float64Array;
  lat: Float64Array;
  /** The tower's number along its line, from 1; 0 for a vertex that only divides a very long span. */
  towerNumber: Int32Array;
  /** Maps a vertex to the number that its file gives the tower, if it gives one. */
  towerRefs: Record<number, string>;
}

/** Drops repeated vertices and divides very long spans along their geodesic. */
export function lineVerticesOf(powerLines: readonly PowerLine[]): LineVertices {
  const lons: number[] = [];
  const lats: number[] = [];
  const towerNumbers: number[] = [];
  const towerRefs: Record<number, string> = {};
  const firstVertex = new Int32Array(powerLines.length + 1);
  const addVertex = (lon: number, lat: number, towerNumber: number): void => {
    lons.push(lon);
    lats.push(lat);
    towerNumbers.push(towerNumber);
  };

  const lines = powerLines.map((line, index): LineFacts => {
    let towers = 0;
    for (let vertex = 0; vertex < line.lon.length; vertex++) {
      const lon = wrapDegrees(line.lon[vertex]);
      const lat = line.lat[vertex];
      if (towers > 0) {
        const lastLon = lons[lons.length - 1];
        const lastLat = lats[lats.length - 1];
        const stepDeg = Math.max(Math.abs(wrapDegrees(lon - lastLon)), Math.abs(lat - lastLat));
        if (stepDeg < SAME_VERTEX_DEG) continue;
        if (stepDeg > SHORT_STEP_DEG) {
          for (const point of pointsBetween(lastLon, lastLat, lon, lat)) addVertex(point.lon, point.lat, 0);
        }
      }
      const ref = line.towerRefs?.[vertex];
      if (ref) towerRefs[lons.length] = ref;
      addVertex(lon, lat, ++towers);
    }
    firstVertex[index + 1] = lons.length;
    const { id, name, voltageKv, cables, circuits, subconductors, frequencyHz, source } = line;
    return { id, name, voltageKv, cables, circuits, subconductors, frequencyHz, source };
  });

  return {
    lines,
    firstVertex,
    lon: new Float64Array(lons),
    lat: new Float64Array(lats),
    towerNumber: new Int32Array(towerNumbers),
    towerRefs,
  };
}

function pointsBetween(lon1: number, lat1: number, lon2: number, lat2: number): { lon: number; lat: number }[] {
  const earth = geodesic.Geodesic.WGS84;
  const { s12: lengthM = 0, azi1: azimuthDeg = 0 } = earth.Inverse(lat1, lon1, lat2, lon2);
  const parts = Math.ceil(lengthM / MAX_SPAN_M);
  return Array.from({ length: Math.max(0, parts - 1) }, (_, part) => {
    const point = earth.Direct(lat1, lon1, azimuthDeg, (lengthM * (part + 1)) / parts);
    return { lon: point.lon2!, lat: point.lat2! };
  });
}
