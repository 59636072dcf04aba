/** The pipeline file that `init` writes, and that commands take when they are given none. */
export const DEFAULT_PIPELINE = "driveline.yaml";
