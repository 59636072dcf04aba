import type { Random } from "../../../src/domain/random.js";
import { AREA_CODE, type Handset, type NemoRecord } from "./handset.js";
import { Receiver } from "./receiver.js";
import type { Vehicle } from "./vehicle.js";

const TICK_MS = 40;
const FIX_MS = 1000;
/** Tunisia keeps one hour ahead of UTC. */
const OFFSET_MINUTES = 60;

/** Drives a route to its end, and gives the log as Nemo 2.x text. `startMs` is the local time, counted as if UTC. */
export function writeNemoLog(
  vehicle: Vehicle,
  handset: Handset,
  { startMs, lagS }: { startMs: number; lagS: number },
  random: Random,
): string {
  const lines = ['#PRODUCT,,,"SYNTHETIC","Driveline simulator"', '#FF,,,"2.31"', "#DT,,,1"];
  lines.push(`#UT,,,${OFFSET_MINUTES},${OFFSET_MINUTES}`);
  let timeMs = startMs;
  const write = ([id, ...fields]: NemoRecord): unknown =>
    lines.push([id, new Date(timeMs).toISOString().slice(11, 23), ...fields].join(","));
  const receiver = new Receiver(vehicle, lagS, random);

  write(["#START", "", dateOf(timeMs)]);
  // 001-01 is the code of a test network.
  write(["SEI", "", 1, 1, AREA_CODE, 1, 1]);
  for (; ; timeMs += TICK_MS) {
    receiver.follow(timeMs);
    if ((timeMs - startMs) % FIX_MS === 0) {
      const { lon, lat, drivenM, speedKmh } = receiver.fix();
      write(["GPS", "", lon, lat, 15, Math.round(drivenM), 1, 9, speedKmh, "", "", "", ""]);
      if (vehicle.arrived) break;
    }
    if ((timeMs - startMs) % handset.periodMs === TICK_MS) handset.report(vehicle.position).forEach(write);
    vehicle.advance(TICK_MS / 1000);
  }
  handset.hangUp().forEach(write);
  write(["#STOP", "", dateOf(timeMs)]);
  return `${lines.join("\r\n")}\r\n`;
}

function dateOf(timeMs: number): string {
  const date = new Date(timeMs);
  return `"${date.getUTCDate()}.${date.getUTCMonth() + 1}.${date.getUTCFullYear()}"`;
}
