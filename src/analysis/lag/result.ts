import type { View } from "../../domain/table.js";

/** How long the positions of some logs trail the true ones, beyond what the settings correct. */
export interface Lag {
  /** The names of the logs that were examined and agree on the lag. They are taken as one logger's. */
  logs: string[];
  /** `undetermined`: the levels of opposite passes are too unlike, or too few, to be lined up. */
  verdict: "lagging" | "no_detectable_lag" | "undetermined";
  /** Negative where positions run ahead of the levels. These three are null where the lag is undetermined. */
  lag_s: number | null;
  /** The range of lags that line the passes up about as well as `lag_s`. */
  low_s: number | null;
  high_s: number | null;
  /** The length of road, driven both ways, that the estimate rests on. */
  road_km: number;
}

// prettier-ignore
export const LAGS: View<{ lags: Lag[] }> = {
  name: "lags",
  description: "How long positions trail the true ones, for the logs examined on roads that were driven both ways",
  columns: [
    { name: "logger", type: "integer", description: "From 1; logs that agree on their lag share a number and an estimate" },
    { name: "log", type: "text", description: "The log's file name" },
    { name: "verdict", type: "text", description: "lagging, no_detectable_lag or undetermined" },
    { name: "lag_s", type: "double", unit: "s", description: "The lag that is left after the settings' correction" },
    { name: "low_s", type: "double", unit: "s", description: "The least lag that fits about as well" },
    { name: "high_s", type: "double", unit: "s", description: "The greatest lag that fits about as well" },
    { name: "road_km", type: "double", unit: "km", description: "The road, driven both ways, that the logger's estimate rests on" },
  ],
  rowsOf: ({ lags }) =>
    lags.flatMap(({ logs, ...lag }, index) => logs.map((log) => ({ logger: index + 1, log, ...lag }))),
};
