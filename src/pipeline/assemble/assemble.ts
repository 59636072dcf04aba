import { type History, historyTables } from "../../analysis/nightly/daily.js";
import { VERSION } from "../../domain/package.js";
import type { InputIdentity, Provenance } from "../../domain/provenance.js";
import type { ReportInput } from "../../report/input.js";
import type { ManifestView } from "../../store/manifest.js";
import type { Inputs } from "../inputs/input.js";
import { withLagWarnings } from "../lag.js";
import type { ResultSettings } from "../settings/schema.js";
import type { RunServices } from "../services.js";
import type { ListedInput } from "./input-list.js";
import { analyseLogs, type LateLog } from "./logs.js";
import { jobsOf, nothingReadable, prepareReport } from "./prepare.js";
import { loadRoads } from "./roads.js";
import { runWarnings } from "./warnings.js";

/** A report whose views are in the store, and whose own files are yet to be written. */
export interface AssembledReport extends Pick<ReportInput, "provenance" | "description" | "inference"> {
  synthetic: boolean;
  files: Map<string, Uint8Array | string>;
  inputs: ListedInput[];
  views: ManifestView[];
  stages: string[];
  lateLogs: LateLog[];
  history?: History;
}

/** Makes a report from its inputs. `run` and `verify` both call this, so it may depend only on its arguments. */
export async function assembleReport(
  inputs: Inputs,
  settings: ResultSettings,
  services: RunServices,
  settledBeforeMs = Infinity,
): Promise<AssembledReport> {
  const { inputList, storeEntries, lines, sites, context, analysis } = await prepareReport(inputs, settings, services);
  const { network } = analysis;
  const writing = import("./report.js"); // it loads while the threads work
  const jobs = await jobsOf("log", inputs, settings);
  const logs = await analyseLogs(
    { jobs, settings, context, analysis, settledBeforeMs },
    storeEntries,
    inputList,
    services,
  );
  const { records, description } = logs;
  const infer = (): AssembledReport["inference"] =>
    withLagWarnings(logs.infer(), description.lags, records, settings.locate);
  const roadFiles = inputs.found.filter(({ role }) => role === "roads");
  const roads = await loadRoads(roadFiles, description.map.cells, settings, {
    ...services,
    inputList,
    storeEntries,
  });
  inputList.noteStrays();
  if (records.length + logs.leftOut === 0 && !(settings.from ?? settings.to)) throw nothingReadable("log", "--logs");
  for (const warning of runWarnings(records, logs.firstPosition, network.vertices, analysis.sites.sectors.length))
    inputList.warn(warning);

  const provenance: Provenance = {
    version: VERSION,
    settings,
    inputs: inputList.inputs.map(identityOf),
    logs: records,
    refused: inputList.refused,
    lines: { overhead: network.lines.length, left_out: lines.value.leftOut },
    warnings: inputList.warnings,
  };

  const synthetic = [settings.report, lines.value, sites, ...records].some((source) => source.synthetic);
  const analysed = { settings: { ...settings.report, synthetic }, context: analysis, description, provenance, infer };
  const moreTables = logs.history && historyTables(logs.history);
  const { files, inference } = await (
    await writing
  ).renderAndStore({ ...analysed, roads, moreTables }, context, storeEntries, services);
  for (const message of inference.warnings) services.say({ event: "warning", message });
  return {
    files,
    synthetic,
    provenance,
    description,
    inference,
    inputs: inputList.inputs,
    views: storeEntries.views(),
    stages: storeEntries.stages,
    lateLogs: logs.lateLogs,
    history: logs.history,
  };
}

export function identityOf(input: ListedInput): InputIdentity {
  const { role, name } = input;
  return "sha256" in input
    ? { role, name, sha256: input.sha256, size_bytes: input.size_bytes }
    : { role, name, sha256: null, size_bytes: null };
}
