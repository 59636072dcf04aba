import { type Tech, TECHS } from "../../domain/metrics.js";
import { binsWhere, type RoadTable } from "../road/table.js";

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
      const rows = modes ? binsWhere(bins, (bin) => modes.codes[bin] === index - 1) : bins;
      return { tech: TECHS[tech], mode, operator, rows };
    }),
  );
  return drives.filter(({ rows }) => rows.length > 0).sort((a, b) => a.rows[0] - b.rows[0]);
}
