import { setImmediate } from "node:timers/promises";
import { FINDINGS } from "../../analysis/description/views.js";
import type { Inference } from "../../analysis/inference/result.js";
import { type Table, tableOf } from "../../domain/table.js";
import { describeExposure } from "../../exposure/describe.js";
import { FIELD_GRID } from "../../exposure/field-grid-table.js";
import { LINES, linesTable } from "../../exposure/lines-table.js";
import type { ReportFiles, ReportInput } from "../../report/input.js";
import { VIEWS } from "../../report/parts.js";
import { renderDocuments } from "../../report/render.js";
import type { FileRecord } from "../../store/manifest.js";
import type { StageResult } from "../../store/store.js";
import { putTable } from "../../store/tables.js";
import type { RunContext } from "../stages/context.js";
import { stageKey } from "../stages/keys.js";
import type { RunServices } from "../services.js";
import type { StoreEntries } from "./store-entries.js";
import { logsTable, refusedTable } from "./logs-table.js";

export interface AnalysedReport extends Pick<
  ReportInput,
  "settings" | "context" | "description" | "provenance" | "roads"
> {
  infer(): Inference;
  /** Further tables, to be stored and exported like the others. */
  moreTables?: Table[];
}

/** Makes the report's files, and stores its tables as views. */
export async function renderAndStore(
  { infer, moreTables = [], ...found }: AnalysedReport,
  run: RunContext,
  storeEntries: StoreEntries,
  { store, runner, watch }: RunServices,
): Promise<{ files: ReportFiles; inference: Inference }> {
  const { settings, description, provenance } = found;
  const { network } = found.context;
  const { exposure } = run.settings;
  const job = { settings, map: description.map, findings: tableOf(FINDINGS, description) };
  const [drawing] = runner.runAll([{ stage: "map", job, context: store.putPacked(run) }]);
  // The task must be on its way before this thread gets busy.
  await setImmediate();

  const inference = watch.time("analyse", infer);
  const documents = watch.time("report", () => {
    const key = stageKey("lines", run.vertices.sha256, run.settings.method_version, exposure);
    storeEntries.addView(LINES);
    storeEntries.keep(
      store.recallWhole<StageResult<null, { lines: FileRecord }>>(key) ??
        store.remember({ key, value: null, files: { lines: putTable(linesTable(network, exposure), store) } }),
    );
    const tables = [
      ...VIEWS.map((view) => (view === FINDINGS ? job.findings : tableOf(view, { ...description, ...inference }))),
      ...moreTables,
      logsTable(provenance.logs),
      refusedTable(provenance.refused),
    ];
    for (const table of tables) storeEntries.addTable(table);
    const near = description.map.lines;
    const notes = describeExposure(network, exposure, near);
    return renderDocuments({
      ...found,
      inference,
      exposure: notes,
      tables: [...tables, linesTable(network, exposure, near)],
    });
  });

  const { result, timesMs } = await drawing;
  watch.addAll(timesMs);
  storeEntries.addView(FIELD_GRID);
  storeEntries.keep(result.fieldLayers);
  return { files: new Map([...documents, ...result.files]), inference };
}
