/** The viewer's address is `#drive?log=NAME&time=ISO&device=LABEL`, where each part may be left out. */

export interface Moment {
  log?: string;
  /** ISO 8601. With no zone it is UTC. */
  time?: string;
  /** Which handset, where a log holds several. */
  device?: string;
}

export function addressOf(moment: Moment): string {
  const parts = Object.entries(moment)
    .filter(([, value]) => value !== undefined)
    .map(([key, value]) => `${key}=${encodeURIComponent(value).replaceAll("%3A", ":")}`);
  return parts.length > 0 ? `#drive?${parts.join("&")}` : "#drive";
}

/** The moment that an address names; undefined where the address is not the viewer's. */
export function momentOf(hash: string): Moment | undefined {
  const [matched, query = ""] = /^#drive(?:\?(.*))?$/.exec(hash) ?? [];
  // A plus sign is part of a name or a time zone here, and must not be decoded as a space.
  return matched ? Object.fromEntries(new URLSearchParams(query.replaceAll("+", "%2B"))) : undefined;
}

/** Parses an ISO 8601 time; NaN for any other text. */
export function parseIsoTimeMs(time: string): number {
  const [matched, zone] = /^\d{4}-\d\d-\d\d[T ]\d\d:\d\d(?::\d\d(?:\.\d+)?)?(Z|[+-]\d\d:\d\d)?$/.exec(time) ?? [];
  return matched ? Date.parse(time.replace(" ", "T") + (zone ? "" : "Z")) : NaN;
}
