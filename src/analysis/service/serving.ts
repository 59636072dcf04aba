import type { PlacedEvent } from "../../domain/log.js";
import { TECHS } from "../../domain/metrics.js";
import type { SampleBatch } from "../../domain/sample.js";
import { numbersOf } from "../../domain/table.js";
import { wrapDegrees } from "../../geo/ellipsoid.js";
import { type ServiceNames, techIndices } from "./rated-bins.js";

/** After a longer silence, nothing is known of the cell that served meanwhile. */
const MAX_SILENCE_MS = 30_000;
/** No car goes this far, some kilometres, within such a silence. A log that does so mixes the records of two places. */
const LEAP_DEG = 0.05;

/** An unbroken time for which one cell served. The cell is -1 where the log names none. */
export interface Stay {
  cell: number;
  firstMs: number;
  lastMs: number;
  /** The samples that name the cell. */
  samples: number;
  /** The handset came straight from the stay before, with no silence and no leap in its position. */
  follows: boolean;
}

/** One handset on one operator and technology, and its stays in order of time. */
export interface Connection {
  device: number;
  operator: number;
  tech: number;
  stays: Stay[];
  /** The position of the connection's last sample, or NaN where that had none. */
  lon: number;
  lat: number;
}

/** The operator, technology and cell that served at some moment. Each is a number, or -1 where unknown. */
export interface ServingIds {
  operator: number;
  tech: number;
  cell: number;
}

/** Which cell served each handset of a log, and when. Events name no cell or operator, so they get theirs from here. */
export class ServingHistory {
  private readonly connectionsByKey = new Map<number, Connection>();

  constructor(private readonly names: ServiceNames) {}

  add(samples: SampleBatch): void {
    const { length, texts } = samples;
    const none = new Int32Array(length).fill(-1);
    const [devices, operators, techs, cells] = [texts.device, texts.operator, texts.tech, texts.cell].map(
      (vector) => vector?.codes ?? none,
    );
    const deviceOf = this.names.devices.numbersOf(texts.device?.values ?? []);
    const operatorOf = this.names.operators.numbersOf(texts.operator?.values ?? []);
    const cellOf = this.names.cells.numbersOf(texts.cell?.values ?? []);
    const techOf = techIndices(samples);
    const [times, lon, lat] = (["time", "lon", "lat"] as const).map((name) => numbersOf(samples, name));
    let connection: Connection | undefined;
    for (let row = 0; row < length; row++) {
      const isSameConnection =
        row > 0 &&
        techs[row] === techs[row - 1] &&
        devices[row] === devices[row - 1] &&
        operators[row] === operators[row - 1];
      if (!connection || !isSameConnection) {
        connection = this.connectionOf(
          deviceOf[devices[row] + 1],
          operatorOf[operators[row] + 1],
          techOf[techs[row] + 1],
        );
      }
      extend(connection, cellOf[cells[row] + 1], times[row], lon[row], lat[row]);
    }
  }

  /** Call it once, after the last batch and before `serverAt`. */
  finish(): Connection[] {
    const connections = [...this.connectionsByKey.values()];
    for (const { stays } of connections) stays.sort((a, b) => a.firstMs - b.firstMs);
    return connections;
  }

  /**
   * The cell is the one that served just before the event, in the event's technology: the row of a handover or a drop
   * may already show the next cell. The operator is that of the nearest samples, earlier ones first.
   */
  serverAt({ device, tech, time }: PlacedEvent): ServingIds {
    const techIndex = tech ? TECHS.indexOf(tech) : -1;
    let operator = { number: -1, rank: -Infinity };
    let serving = { server: { operator: -1, tech: techIndex, cell: -1 }, silenceMs: MAX_SILENCE_MS };
    for (const connection of this.connectionsByKey.values()) {
      if (device && this.names.devices.textOf(connection.device) !== device) continue;
      const stay = lastStartedBefore(connection.stays, time);
      // The latest earlier sample ranks highest. Later samples rank below 0, and the soonest of them highest.
      const rank = stay ? Math.min(stay.lastMs, time) : -connection.stays[0].firstMs;
      if (connection.operator >= 0 && rank > operator.rank) operator = { number: connection.operator, rank };
      if (!stay || stay.cell < 0 || (tech && connection.tech !== techIndex)) continue;
      const silenceMs = Math.max(0, time - stay.lastMs);
      if (silenceMs <= serving.silenceMs) {
        serving = { server: { operator: connection.operator, tech: connection.tech, cell: stay.cell }, silenceMs };
      }
    }
    return serving.server.cell >= 0 ? serving.server : { ...serving.server, operator: operator.number };
  }

  private connectionOf(device: number, operator: number, tech: number): Connection {
    const key = connectionKey(device, operator, tech);
    let connection = this.connectionsByKey.get(key);
    if (!connection)
      this.connectionsByKey.set(key, (connection = { device, operator, tech, stays: [], lon: NaN, lat: NaN }));
    return connection;
  }
}

/** One number for a handset, an operator and a technology, each of which may be -1. */
export function connectionKey(device: number, operator: number, tech: number): number {
  return ((device + 1) * 2 ** 20 + operator + 1) * 8 + tech + 1;
}

/** A sample that names no cell, such as a report of quality alone, prolongs the stay that it falls in. */
function extend(connection: Connection, cell: number, timeMs: number, lon: number, lat: number): void {
  const { stays } = connection;
  const stay = stays.length > 0 ? stays[stays.length - 1] : undefined;
  const samples = cell < 0 ? 0 : 1;
  const isSoon = stay !== undefined && Math.abs(timeMs - stay.lastMs) <= MAX_SILENCE_MS;
  if (isSoon && (cell < 0 || cell === stay.cell)) {
    stay.lastMs = timeMs;
    stay.samples += samples;
  } else {
    const hasLeapt = Math.abs(wrapDegrees(lon - connection.lon)) + Math.abs(lat - connection.lat) > LEAP_DEG;
    stays.push({ cell, firstMs: timeMs, lastMs: timeMs, samples, follows: isSoon && !hasLeapt });
  }
  connection.lon = lon;
  connection.lat = lat;
}

function lastStartedBefore(stays: Stay[], timeMs: number): Stay | undefined {
  let [low, high] = [0, stays.length];
  while (low < high) {
    const middle = (low + high) >> 1;
    if (stays[middle].firstMs < timeMs) low = middle + 1;
    else high = middle;
  }
  return stays[low - 1];
}
