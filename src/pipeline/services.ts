import type { Store } from "../store/store.js";
import type { Listener } from "./events.js";
import type { Runner } from "./runners/runner.js";
import type { Stopwatch } from "./stopwatch.js";

/** The store, task runner, event listener and stopwatch that the steps of a run share. */
export interface RunServices {
  store: Store;
  runner: Runner;
  say: Listener;
  watch: Stopwatch;
  /** The store in which to look up the results of logs and tracks. The default is `store`, which checks every hash. */
  recallFrom?: Store;
}
