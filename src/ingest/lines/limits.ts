import { InputError } from "../../domain/errors.js";

/** The most vertices in one file. The nodes of OSM XML or JSON count, whether or not a line uses them. */
export const MAX_VERTICES = 5_000_000;

/** This is above the voltage of any line ever built. */
export const MAX_VOLTAGE_KV = 1500;

export function checkVertexCount(file: string, vertices: number): void {
  if (vertices <= MAX_VERTICES) return;
  const remedy = "Keep only the power lines or roads, or only the area that was driven.";
  throw new InputError(`holds more than ${MAX_VERTICES} vertices`, { file, remedy });
}
