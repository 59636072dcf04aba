import type { Tech } from "../../domain/metrics.js";
import { textAt } from "../../domain/table.js";
import type { Bins } from "../bins.js";

/** What one handset measured on one network in one mode. Values are compared only within a drive. */
export interface Drive {
  tech: Tech;
  mode: string | null;
  operator: string | null;
  /** The indices of the drive's bins, in the order driven. */
  rows: number[];
}

export function splitDrives(bins: Bins): Drive[] {
  const { tech, mode, operator, device } = bins.texts;
  if (!tech) return [];
  const labels = [tech, mode, operator, device].filter((vector) => vector !== undefined);
  const varying = labels.filter(({ codes, values }) => values.length > 1 || codes.includes(-1));
  const allCodes = varying.map(({ codes }) => codes);
  const drives = new Map<number, Drive>();
  for (let start = 0, end: number; start < bins.length; start = end) {
    end = endOfRun(allCodes, start, bins.length);
    if (tech.codes[start] < 0) continue;
    const key = varying.reduce((sum, { codes, values }) => sum * (values.length + 1) + codes[start] + 1, 0);
    if (!drives.has(key)) {
      const label = { mode: textAt(mode, start) ?? null, operator: textAt(operator, start) ?? null };
      drives.set(key, { tech: textAt(tech, start) as Tech, ...label, rows: [] });
    }
    pushRange(drives.get(key)!.rows, start, end);
  }
  return [...drives.values()];
}

function endOfRun(allCodes: Int32Array[], start: number, length: number): number {
  for (let end = start + 1; end < length; end++) {
    for (let at = 0; at < allCodes.length; at++) if (allCodes[at][end] !== allCodes[at][start]) return end;
  }
  return length;
}

function pushRange(rows: number[], start: number, end: number): void {
  for (let row = start; row < end; row++) rows.push(row);
}
