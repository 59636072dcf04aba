import { TEXT_FORMATS } from "../output.js";

export const QUERY_FORMATS = [...TEXT_FORMATS, "arrow", "parquet"] as const;
export type QueryFormat = (typeof QUERY_FORMATS)[number];
