import { InputError, quote } from "../../domain/errors.js";
import type { TableOptions } from "./grid.js";

/** A workbook's visible sheets, or the one that `options.sheet` names. */
export function chooseSheets<Sheet extends { name: string; hidden: boolean }>(
  file: string,
  sheets: Sheet[],
  options: TableOptions,
): Sheet[] {
  const wanted = options.sheet?.toLowerCase();
  const chosen = sheets.filter(({ name, hidden }) => (wanted ? name.toLowerCase() === wanted : !hidden));
  if (chosen.length > 0) return chosen;
  throw new InputError(wanted ? `has no sheet ${quote(options.sheet)}` : "has no visible sheet", {
    file,
    remedy: `Set ingest.sheet to one of ${quote(sheets.map(({ name }) => name))}.`,
  });
}
