import type { Random } from "../../../src/domain/random.js";
import { type Point, toLonLat } from "./plane.js";
import type { Vehicle } from "./vehicle.js";

const GPS_ERROR_M = 2;
/** How much of one fix's error stays in the next. */
const GPS_MEMORY = 0.9;

/** A GPS receiver whose fixes tell where the car was `lagS` seconds before. */
export class Receiver {
  private readonly error: Point = { x: 0, y: 0 };
  private readonly past: (Pick<Vehicle, "position" | "speedMPerS" | "drivenM"> & { timeMs: number })[] = [];

  constructor(
    private readonly vehicle: Vehicle,
    private readonly lagS: number,
    private readonly random: Random,
  ) {}

  /** Call it at each step of the car. */
  follow(timeMs: number): void {
    const { position, speedMPerS, drivenM } = this.vehicle;
    this.past.push({ timeMs, position, speedMPerS, drivenM });
    while (this.past[0].timeMs < timeMs - 1000 * this.lagS) this.past.shift();
  }

  fix(): { lon: string; lat: string; speedKmh: number; drivenM: number } {
    const { error, random } = this;
    const drift = (last: number): number =>
      GPS_MEMORY * last + GPS_ERROR_M * Math.sqrt(1 - GPS_MEMORY ** 2) * random.normal();
    [error.x, error.y] = [drift(error.x), drift(error.y)];
    const [{ position, speedMPerS, drivenM }] = this.past;
    const [lon, lat] = toLonLat({ x: position.x + error.x, y: position.y + error.y });
    return { lon: lon.toFixed(6), lat: lat.toFixed(6), speedKmh: Math.round(3.6 * speedMPerS), drivenM };
  }
}
