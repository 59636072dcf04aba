import type { AnalysisContext } from "../../analysis/context.js";
import type { Sector } from "../../domain/site.js";
import { Exposure } from "../../exposure/exposure.js";
import type { LineVertices } from "../../geo/line-vertices.js";
import { Network } from "../../geo/network.js";
import { Sites } from "../../geo/sites.js";
import type { FileRecord } from "../../store/manifest.js";
import type { Store } from "../../store/store.js";
import type { RunContext } from "./context.js";

/** A run's context, with the spatial indices and field grids built from it. */
export interface StageContext {
  context: RunContext;
  analysis: AnalysisContext;
  exposure: Exposure;
}

/** The indices and field grids serve all the logs that a thread is given, so those of the last run are kept. */
let last: { sha256: string; stageContext: StageContext } | undefined;

export function stageContextOf(contextFile: FileRecord, store: Store): StageContext {
  if (last?.sha256 === contextFile.sha256) return last.stageContext;
  const context = store.requirePacked<RunContext>(contextFile);
  const analysis = analysisContextOf(context, store);
  const exposure = new Exposure(analysis.network, analysis.sites, context.settings.exposure, analysis.searchRadiusM);
  last = { sha256: contextFile.sha256, stageContext: { context, analysis, exposure } };
  return last.stageContext;
}

/** The main thread needs the network both for the analysis and for any log that it takes itself. */
let lastNetwork: { sha256: string; network: Network } | undefined;

export function analysisContextOf({ vertices, sectors, settings }: RunContext, store: Store): AnalysisContext {
  if (lastNetwork?.sha256 !== vertices.sha256) {
    lastNetwork = { sha256: vertices.sha256, network: new Network(store.requirePacked<LineVertices>(vertices)) };
  }
  return {
    network: lastNetwork.network,
    sites: new Sites(store.requirePacked<Sector[]>(sectors), settings.join.site_match),
    methodVersion: settings.method_version,
    settings: settings.analysis,
    targets: settings.targets,
    searchRadiusM: settings.join.search_radius_m,
  };
}
