export const MINUTE_MS = 60_000;
export const HOUR_MS = 3_600_000;
/** A day of UTC. A local day is longer or shorter where daylight saving starts or ends. */
export const DAY_MS = 86_400_000;

/** The spreadsheet serial of 1 January 1970: the days since 30 December 1899. */
export const SERIAL_OF_1970 = 25_569;
