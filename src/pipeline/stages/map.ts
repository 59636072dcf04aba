import { FIELD_GRID, fieldGridTable } from "../../exposure/field-grid-table.js";
import { type LayersInput, renderLayers } from "../../report/exports/layer-files.js";
import type { Layer } from "../../report/exports/layer.js";
import { linesLayer } from "../../report/exports/lines-layer.js";
import type { ReportFiles } from "../../report/input.js";
import type { FileRecord } from "../../store/manifest.js";
import type { StageResult, Store } from "../../store/store.js";
import { putTable, readRows } from "../../store/tables.js";
import { stageKey } from "./keys.js";
import { stageContextOf } from "./stage-context.js";

export type MapJob = Omit<LayersInput, "context" | "fieldGrid" | "corridors">;

export interface MapResult {
  /** The layers that depend only on the spans near the route, not on measurements. `corridors` is a packed layer. */
  fieldLayers: StageResult<null, { field_grid: FileRecord; corridors: FileRecord }>;
  files: ReportFiles;
}

/** Makes the field grid and the map layers. They do not need the inference, so a thread can make them while it runs. */
export async function mapStage(job: MapJob, contextFile: FileRecord, store: Store): Promise<MapResult> {
  const { context, analysis, exposure } = stageContextOf(contextFile, store);
  const { network, searchRadiusM, settings } = analysis;
  const { spans } = job.map;
  const key = stageKey(
    "field-layers",
    context.vertices.sha256,
    context.settings.method_version,
    context.settings.exposure,
    searchRadiusM,
    settings.zone_m,
    spans,
  );
  let fieldLayers = store.recallWhole<MapResult["fieldLayers"]>(key);
  if (!fieldLayers) {
    const { corridorsLayer } = await import("../../report/exports/corridors.js");
    const files = {
      field_grid: putTable(fieldGridTable(network, exposure.grid, searchRadiusM, spans), store),
      corridors: store.putPacked(corridorsLayer(linesLayer(network, spans), settings.zone_m)),
    };
    fieldLayers = store.remember({ key, value: null, files });
  }
  const fieldGrid = { ...FIELD_GRID, rows: readRows<object>(FIELD_GRID, fieldLayers.files.field_grid, store) };
  const corridors = store.requirePacked<Layer>(fieldLayers.files.corridors);
  return { fieldLayers, files: renderLayers({ ...job, context: analysis, fieldGrid, corridors }) };
}
