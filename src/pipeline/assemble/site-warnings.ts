import { quote } from "../../domain/errors.js";

/** Warns of samples that have no site because several in the table fit their cell. */
export function siteWarnings({ ambiguous }: { ambiguous?: { samples: number; cell: string } }): string[] {
  if (!ambiguous) return [];
  return [
    `Samples that have no site because several fit their cell, such as ${quote(ambiguous.cell)}: ${ambiguous.samples}. ` +
      "Give the log and the sites the operator, area code, technology or eNodeB, or set join.site_match to nearest.",
  ];
}
