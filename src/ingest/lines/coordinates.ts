import { InputError } from "../../domain/errors.js";
import { round } from "../../domain/round.js";
import { wrapDegrees } from "../../geo/ellipsoid.js";
import type { FileWarnings } from "../files/warnings.js";
import type { CoordinateSystem } from "./gdal/transform.js";
import { CRS_REMEDY, type Layer, type Part } from "./layer.js";
import type { LineSettings } from "./settings.js";

/** Reprojected degrees are rounded to a tenth of a millimetre, which hides last-bit differences between machines. */
const REPROJECTED_DECIMALS = 9;
const MAX_EPSG_CODE = 32_767;

/** Longitudes may run from 0 to 360. */
export function isLonLat(lon: number, lat: number): boolean {
  return lon >= -180 && lon <= 360 && Math.abs(lat) <= 90;
}

/** Turns a layer's vertices into WGS 84 degrees, in place. Refuses a layer that is plainly swapped or projected. */
export async function toWgs84(layer: Layer, settings: LineSettings, warnings: FileWarnings): Promise<void> {
  const parts = layer.features.flatMap((feature) => feature.parts ?? []);
  if (layer.osm || parts.length === 0) return;
  if (settings.swap_axes) for (const part of parts) [part.x, part.y] = [part.y, part.x];

  const crs = layer.crs ?? settings.crs;
  const looksLikeDegrees = parts.every(({ x, y }) => !(Math.abs(x[0]) > 360 || Math.abs(y[0]) > 90));
  const system = crs === undefined ? undefined : await systemOf(crs, warnings.file);
  if (!system?.projected) checkDegrees(parts, warnings.file, layer, settings);
  if (system?.projected && looksLikeDegrees) {
    // A run may mix files in degrees with those that the setting is for.
    if (layer.crs) warnings.add("states a projection, but holds degrees, which are taken as WGS 84", { value: crs });
    checkDegrees(parts, warnings.file, layer, settings);
  } else if (system) return reproject(parts, await withShift(system, parts, layer, warnings));
  for (const { x } of parts) {
    for (let vertex = 0; vertex < x.length; vertex++) if (isLonLat(x[vertex], 0)) x[vertex] = wrapDegrees(x[vertex]);
  }
}

/** The system that an EPSG code, an OGC name, a PROJ string or WKT names; undefined for WGS 84, which needs no GDAL. */
async function systemOf(crs: string, file: string): Promise<CoordinateSystem | undefined> {
  const isWkt = crs.includes("[");
  const code = isWkt
    ? /(?:AUTHORITY|ID)\["EPSG", ?"?(\d+)"?\]\s*\]$/.exec(crs.slice(-80))?.[1]
    : /(?:^|EPSG\b.{0,40}\D)(\d{1,6})$/i.exec(crs.slice(0, 200))?.[1];
  if (code === "4326" || code === "4979" || /^[^[+]{0,80}(CRS:?|WGS ?)84h?$/i.test(crs)) return undefined;
  const { CoordinateSystem } = await import("./gdal/transform.js");
  const isCode = code !== undefined && !isWkt && !crs.startsWith("+");
  return CoordinateSystem.of(isCode ? definitionOf(Number(code)) : crs, crs, file);
}

/** Files label Esri's own codes, and Google's old one for Web Mercator, as EPSG's. */
function definitionOf(code: number): string {
  if (code === 900_913) return "EPSG:3857";
  return `${code > MAX_EPSG_CODE ? "ESRI" : "EPSG"}:${code}`;
}

/** Returns `system` if PROJ can shift its datum to WGS 84. Otherwise it warns, and returns the best alternative. */
async function withShift(
  system: CoordinateSystem,
  parts: Part[],
  layer: Layer,
  warnings: FileWarnings,
): Promise<CoordinateSystem> {
  const starts = { x: Float64Array.from(parts, ({ x }) => x[0]), y: Float64Array.from(parts, ({ y }) => y[0]) };
  if (!system.lacksShift(starts)) return system;
  const fallback = layer.fallbackCrs && (await systemOf(layer.fallbackCrs, warnings.file));
  const hasOwnShift = fallback && !fallback.lacksShift(starts);
  const problem = hasOwnShift
    ? "its datum is shifted to WGS 84 by the file's own figures, which may be a hundred metres off"
    : "no shift from its datum to WGS 84 is known, so it may lie hundreds of metres off";
  warnings.add(problem, { value: system.datumName, remedy: CRS_REMEDY });
  return hasOwnShift ? fallback : system;
}

function reproject(parts: Part[], system: CoordinateSystem): void {
  const { x: lon, y: lat } = system.toLonLat({
    x: Float64Array.from(parts.flatMap(({ x }) => x)),
    y: Float64Array.from(parts.flatMap(({ y }) => y)),
  });
  let at = 0;
  for (const { x, y } of parts) {
    for (let vertex = 0; vertex < x.length; vertex++, at++) {
      x[vertex] = round(lon[at], REPROJECTED_DECIMALS);
      y[vertex] = round(lat[at], REPROJECTED_DECIMALS);
    }
  }
}

/** Refuses a file in which most vertices are out of range. A few such vertices spoil only their own lines. */
function checkDegrees(parts: Part[], file: string, layer: Layer, settings: LineSettings): void {
  let fitting = 0;
  let swapped = 0;
  let other = 0;
  let value = "";
  for (const { x, y } of parts) {
    for (let vertex = 0; vertex < x.length; vertex++) {
      if (isLonLat(x[vertex], y[vertex])) fitting++;
      else if (Number.isFinite(x[vertex] + y[vertex])) {
        value ||= `${x[vertex]}, ${y[vertex]}`;
        if (isLonLat(y[vertex], x[vertex])) swapped++;
        else other++;
      }
    }
  }
  if (swapped + other <= fitting) return;
  if (swapped > other) {
    throw new InputError("has latitudes beyond 90°, so latitude and longitude seem to be swapped", {
      file,
      value,
      remedy: `Put longitude first, or set network.swap_axes to ${!settings.swap_axes} in the pipeline file.`,
    });
  }
  throw new InputError("has coordinates that are not degrees, so they seem to be projected", {
    file,
    value,
    remedy: layer.crs
      ? CRS_REMEDY
      : "Set network.crs in the pipeline file, such as EPSG:32632, or give a shapefile's .prj with it.",
  });
}
