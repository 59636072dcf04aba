import type { Network } from "../geo/network.js";
import type { Sites } from "../geo/sites.js";
import type { Target } from "./service/settings.js";
import type { AnalysisSettings } from "./settings.js";

/** What every part of the analysis may look at, beside the logs. */
export interface AnalysisContext {
  network: Network;
  sites: Sites;
  /** The setting `method_version`. */
  methodVersion: number;
  settings: AnalysisSettings;
  searchRadiusM: number;
  targets?: readonly Target[];
}
