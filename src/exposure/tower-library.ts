import type { Conductor } from "../physics/fields/conductor.js";
import { DEFAULT_METAL_FRACTION } from "../physics/noise/shadow.js";
import type { Phasing, TowerType } from "./settings.js";

/**
 * Typical towers, assumed by us and from no utility's drawings. Of the 150 kV line, the current and the heights of
 * 16 m and 24 m are the thesis's. `flatM` is the spacing of a single circuit, whose phases lie side by side. A double
 * circuit has one on each side, `armM` out, with phases `tierM` above each other, listed untransposed.
 */
// prettier-ignore
const CLASSES = [
  { kv: 33, currentA: 100, lowestM: 8, sagM: 1.5, flatM: 1.2, armM: 1, tierM: 1.2, diameterM: 0.014, wires: 1, widthM: 0.3, pole: true },
  { kv: 63, currentA: 150, lowestM: 10, sagM: 4, flatM: 3, armM: 2.4, tierM: 2.5, diameterM: 0.02, wires: 1, widthM: 3, pole: false },
  { kv: 90, currentA: 180, lowestM: 12, sagM: 5, flatM: 3.5, armM: 3, tierM: 3, diameterM: 0.022, wires: 1, widthM: 4, pole: false },
  { kv: 110, currentA: 190, lowestM: 12, sagM: 6, flatM: 4.5, armM: 3.4, tierM: 3.5, diameterM: 0.024, wires: 1, widthM: 4, pole: false },
  { kv: 150, currentA: 196, lowestM: 16, sagM: 8, flatM: 5, armM: 4, tierM: 4.5, diameterM: 0.026, wires: 1, widthM: 5, pole: false },
  { kv: 225, currentA: 400, lowestM: 16, sagM: 9, flatM: 7.5, armM: 5, tierM: 6, diameterM: 0.031, wires: 1, widthM: 6, pole: false },
  { kv: 400, currentA: 800, lowestM: 16, sagM: 11, flatM: 11, armM: 7.5, tierM: 9, diameterM: 0.032, wires: 2, widthM: 8, pole: false },
];

type VoltageClass = (typeof CLASSES)[number];

const PHASES_DEG = [0, -120, 120];
const EARTH_WIRE_DIAMETER_M = 0.011;

/** The library's types by name, such as `150kv-single` and `400kv-double`. */
export const TOWER_LIBRARY: ReadonlyMap<string, TowerType> = new Map(
  CLASSES.flatMap((row) => [1, 2].map((circuits) => [typeName(row, circuits), towerOf(row, circuits)] as const)),
);

/** The name of the library's type whose voltage is nearest, by ratio. */
export function libraryTypeFor(voltageKv: number, circuits: number): string {
  const gap = ({ kv }: VoltageClass): number => Math.abs(Math.log(kv / voltageKv));
  return typeName(
    CLASSES.reduce((best, row) => (gap(row) < gap(best) ? row : best)),
    circuits,
  );
}

/**
 * The usual phasing of a type of the library, or null for a single circuit. National Grid (emfs.info) takes its 275 and
 * 400 kV lines as transposed, and those of 132 kV and below as untransposed.
 */
export function typicalPhasing(name: string): Phasing | null {
  const row = CLASSES.find((one) => typeName(one, 2) === name);
  if (!row) return null;
  return row.kv >= 225 ? "transposed" : "untransposed";
}

/** The conductors of a double circuit of the library, with the top and bottom phases of one side exchanged. */
export function transposed(conductors: readonly Conductor[]): Conductor[] {
  const side = conductors.filter((one) => one.x_m > 0);
  return conductors.map((one) =>
    one.x_m > 0 ? { ...one, phase_deg: side.at(-1 - side.indexOf(one))!.phase_deg } : one,
  );
}

function typeName({ kv }: VoltageClass, circuits: number): string {
  return `${kv}kv-${circuits > 1 ? "double" : "single"}`;
}

function towerOf(row: VoltageClass, circuits: number): TowerType {
  const { lowestM, flatM, armM, tierM } = row;
  const phase = (x_m: number, height_m: number, index: number): Conductor => ({
    x_m,
    height_m,
    voltage_kv: row.kv,
    current_a: row.currentA,
    phase_deg: PHASES_DEG[index],
    diameter_m: row.diameterM,
    subconductors: row.wires,
  });
  const earthWire = (x_m: number, height_m: number): Conductor => ({
    x_m,
    height_m,
    voltage_kv: 0,
    current_a: 0,
    phase_deg: 0,
    diameter_m: EARTH_WIRE_DIAMETER_M,
  });
  const conductors =
    circuits > 1
      ? [-armM, armM].flatMap((x) => PHASES_DEG.map((_, tier) => phase(x, lowestM + tier * tierM, tier)))
      : PHASES_DEG.map((_, index) => phase((index - 1) * flatM, lowestM, index));
  if (circuits > 1 && !row.pole) conductors.push(earthWire(0, lowestM + 3 * tierM));
  if (circuits === 1 && row.kv >= 225) conductors.push(...[-armM, armM].map((x) => earthWire(x, lowestM + tierM)));
  return { conductors, sag_m: row.sagM, width_m: row.widthM, metal_fraction: row.pole ? 1 : DEFAULT_METAL_FRACTION };
}
