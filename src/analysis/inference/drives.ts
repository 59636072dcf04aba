import { type Tech, TECHS } from "../../domain/metrics.js";
import type { RoadTable } from "../road/table.js";

/** What one handset measured on one network in one mode. Values are compared only within a drive. */
export interface Drive {
  tech: Tech;
  mode: string | null;
  operator: string | null;
  /** The indices of the drive's bins, in the order driven. */
  rows: Int32Array;
}

/** Divides each connection by mode. Drives come in the order in which they began. */
export function splitDrives({ connections, texts: { mode: modes } }: RoadTable): Drive[] {
  const drives = connections.flatMap(({ tech, operator, bins }) =>
    (tech < 0 ? [] : [null, ...(modes?.values ?? [])]).map((mode, index): Drive => {
      return { tech: TECHS[tech], mode, operator, rows: modes ? binsCoded(bins, modes.codes, index - 1) : bins };
    }),
  );
  return drives.filter(({ rows }) => rows.length > 0).sort((a, b) => a.rows[0] - b.rows[0]);
}

function binsCoded(bins: Int32Array, codes: Int32Array, code: number): Int32Array {
  const found = new Int32Array(bins.length);
  let count = 0;
  for (let at = 0; at < bins.length; at++) if (codes[bins[at]] === code) found[count++] = bins[at];
  return found.subarray(0, count);
}
