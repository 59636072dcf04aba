import { tzOffset } from "@date-fns/tz/tzOffset";
import { DAY_MS, HOUR_MS, MINUTE_MS } from "../../domain/durations.js";

/** Which occurrence of the hour that the end of daylight saving repeats: `first` is still summer time. */
export type RepeatedHour = "first" | "second";

/** The offset of `Z`, `UTC`, `+01:00`, `-0330` or `UTC+1`, east positive; NaN for anything else. */
export function fixedOffsetMs(zone: string): number {
  if (/^(Z|UTC?|GMT)$/i.test(zone)) return 0;
  const match = /^(?:UTC?|GMT)? ?([+-])(\d\d?)(?::?([0-5]\d))?$/i.exec(zone);
  if (!match || Number(match[2]) > 14) return NaN;
  return (match[1] === "-" ? -1 : 1) * (Number(match[2]) * HOUR_MS + Number(match[3] ?? 0) * MINUTE_MS);
}

/** Whether this is an IANA name, such as `Africa/Tunis`, or an offset from UTC. */
export function isZone(zone: string): boolean {
  if (!Number.isNaN(fixedOffsetMs(zone))) return true;
  // Intl also takes abbreviations, and reads BST as Bangladesh and IST as India.
  if (!/^([a-z]+\/.+|[CEMW]ET)$/i.test(zone)) return false;
  try {
    new Intl.DateTimeFormat("en-US", { timeZone: zone });
    return true;
  } catch {
    return false;
  }
}

/** Zones change their offset only on a quarter of an hour, so offsets are cached for each quarter. */
const SLOT_MS = 15 * MINUTE_MS;
const MAX_CACHED_SLOTS = 10_000;
const slotsByZone = new Map<string, Map<number, number[]>>();

/** How far a zone's clocks are ahead of UTC at an instant. */
export function offsetAtMs(utcMs: number, zone: string): number {
  const fixed = fixedOffsetMs(zone);
  return Number.isNaN(fixed) ? Math.round(tzOffset(zone, new Date(utcMs)) * MINUTE_MS) : fixed;
}

/**
 * The offsets under which a zone's clocks show this time: one as a rule, none in the hour that daylight saving skips,
 * and two, in order, in the hour that it repeats. `wallMs` is the clock's reading given to `Date.UTC`.
 */
export function offsetsOfWallClock(wallMs: number, zone: string): readonly number[] {
  let slots = slotsByZone.get(zone);
  if (!slots || slots.size > MAX_CACHED_SLOTS) slotsByZone.set(zone, (slots = new Map()));
  const slot = Math.floor(wallMs / SLOT_MS);
  let offsets = slots.get(slot);
  if (!offsets) {
    const around = new Set([-DAY_MS, DAY_MS].map((step) => offsetAtMs(slot * SLOT_MS + step, zone)));
    offsets = [...around].filter((offset) => offsetAtMs(slot * SLOT_MS - offset, zone) === offset);
    slots.set(slot, offsets);
  }
  return offsets;
}

/** A clock's reading as UTC. NaN for a time that is skipped, and for a repeated one unless `repeated` says which. */
export function wallClockToUtc(wallMs: number, zone: string, repeated?: RepeatedHour): number {
  const offsets = offsetsOfWallClock(wallMs, zone);
  if (offsets.length === 1) return wallMs - offsets[0];
  return offsets.length === 2 && repeated ? wallMs - offsets[repeated === "first" ? 0 : 1] : NaN;
}
