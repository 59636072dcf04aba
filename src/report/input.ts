import type { AnalysisContext } from "../analysis/context.js";
import type { Description } from "../analysis/description/result.js";
import type { Inference } from "../analysis/inference/result.js";
import { VERSION } from "../domain/package.js";
import type { Provenance } from "../domain/provenance.js";
import type { Road } from "../domain/road.js";
import type { Table } from "../domain/table.js";
import type { ExposureNotes } from "../exposure/notes.js";
import type { ReportSettings } from "./settings.js";

/** Everything that a report's bytes depend on. */
export interface ReportInput {
  /** `synthetic` is also set where any input says that it is. */
  settings: ReportSettings;
  context: AnalysisContext;
  provenance: Provenance;
  description: Description;
  inference: Inference;
  exposure: ExposureNotes;
  /** The map's background, near the drives. */
  roads?: readonly Road[];
  /** Each becomes a CSV file and a sheet of the workbook. */
  tables: Table[];
}

/** A path within the report's folder → the file's content. */
export type ReportFiles = Map<string, Uint8Array | string>;

/** Where an exported file comes from, for those who get it without the page. */
export function originOf({ synthetic, title, attribution }: ReportSettings): string {
  const label = synthetic && "SYNTHETIC DATA: not measurements of a real network.";
  return [label, `${title}.`, `Made by Driveline ${VERSION}.`, attribution].filter(Boolean).join(" ");
}
