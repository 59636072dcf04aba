export const MINUTE_MS = 60_000;
export const HOUR_MS = 3_600_000;
/** A day of UTC. A local day is longer or shorter where daylight saving starts or ends. */
export const DAY_MS = 86_400_000;
