import type { Random } from "../../../src/domain/random.js";
import type { Counts } from "./handset.js";
import { clamp } from "./plane.js";
import type { Radio } from "./radio.js";
import { Receiver } from "./receiver.js";
import type { Vehicle } from "./vehicle.js";

const TICK_MS = 40;
const REPORT_MS = 1000;
const HYSTERESIS_DB = 3;
/** RSRP is the power of one subcarrier, and so lies well below the level of a GSM carrier from the same site. */
const RSRP_BELOW_RXLEV_DB = 22;
const FADING_DB = 2;

/** Drives a route to its end, and gives what a phone on LTE logs each second, as a table. */
export function writeLteLog(
  vehicle: Vehicle,
  radio: Radio,
  counts: Counts,
  { startMs, lagS }: { startMs: number; lagS: number },
  random: Random,
): string {
  const lines = [
    "# SYNTHETIC: made by Driveline's simulator.",
    "Time,Longitude,Latitude,Speed,Technology,CellID,RSRP,RSRQ,SINR",
  ];
  const receiver = new Receiver(vehicle, lagS, random);
  let serving = -1;
  for (let elapsedMs = 0; !vehicle.arrived; elapsedMs += TICK_MS) {
    receiver.follow(elapsedMs);
    if (elapsedMs % REPORT_MS === 0) {
      const { levelsDbm, inZone } = radio.receptionAt(vehicle.position);
      const best = levelsDbm.indexOf(Math.max(...levelsDbm));
      if (serving < 0 || levelsDbm[best] > levelsDbm[serving] + HYSTERESIS_DB) serving = best;
      const sinrDb = radio.lteSinrDb(vehicle.position, levelsDbm, serving) + FADING_DB * random.normal();
      // A half-loaded carrier fills six subcarriers of each twelve, and all twelve carry the noise.
      const rsrqDb = -10 * Math.log10(6 + 12 * 10 ** (-sinrDb / 10));
      const rsrpDbm = levelsDbm[serving] - RSRP_BELOW_RXLEV_DB + FADING_DB * random.normal();
      const values = [clamp(rsrpDbm, -140, -44), clamp(rsrqDb, -20, -3), clamp(sinrDb, -20, 30)].map(Math.round);
      const { lon, lat, speedKmh } = receiver.fix();
      const time = new Date(startMs + elapsedMs).toISOString();
      lines.push([time, lon, lat, speedKmh, "LTE", radio.cells[serving].id, ...values].join(","));
      counts.reports++;
      if (inZone) counts.reports_in_zone++;
    }
    vehicle.advance(TICK_MS / 1000);
  }
  return `${lines.join("\n")}\n`;
}
