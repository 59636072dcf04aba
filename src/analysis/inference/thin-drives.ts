import { grouped } from "../../domain/grouped.js";
import { ROW, rowSize } from "./crossing-rows.js";
import { SPOT_M } from "./crossing-set.js";
import type { Crossings } from "./crossings.js";
import type { Drive } from "./drives.js";
import type { Visits } from "./visits.js";

/** What one drive measured near the lines. Its indices hold for the context that it was gathered in. */
export interface KeptDrive extends Omit<Drive, "rows"> {
  log: string;
  /** A random number, seeded by the drive's first bin. */
  lot: number;
  crossings: Crossings;
  visits: Visits;
}

/** The earth is less than this many spots across. */
const GRID_SIZE = 2 ** 17;

/**
 * Keeps, on each spot of ground, what the `limit` drives with the lowest lots measured there, for each technology,
 * operator and mode. Lots do not depend on what was measured, so those kept are a fair sample. Thinning in several
 * goes gives what one go would. The order of the drives is kept, and settles equal lots.
 */
export function thinDrives(drives: readonly KeptDrive[], limit: number): KeptDrive[] {
  const labels = drives.map(({ tech, operator, mode }) => JSON.stringify([tech, operator, mode]));
  const indicesByLabel = grouped([...drives.keys()], (index) => labels[index]);

  const thinned = [...drives];
  for (const indices of indicesByLabel.values()) {
    if (indices.length <= limit) continue;
    const crossingQuotas: SpotQuota[] = [];
    const quotaOf = (group: number): SpotQuota => (crossingQuotas[group] ??= new SpotQuota(limit));
    const visitQuota = new SpotQuota(limit);
    for (const index of indices.sort((a, b) => drives[a].lot - drives[b].lot)) {
      const { tech, crossings, visits } = drives[index];
      thinned[index] = {
        ...drives[index],
        crossings: thinCrossings(crossings, rowSize(tech), quotaOf),
        visits: thinVisits(visits, visitQuota),
      };
    }
  }
  return thinned.filter(({ crossings, visits }) => crossings.rows.length + visits.visit.length > 0);
}

/** Counts the drives that have been let into each cube of a fixed grid. */
class SpotQuota {
  private readonly spots = new Map<number, { drives: number; lastDrive: number }>();
  private drive = 0;

  constructor(private readonly limit: number) {}

  nextDrive(): void {
    this.drive++;
  }

  /** Says whether the present drive may keep what it measured at the earth-centred point at `xyz[at]`. */
  admits(xyz: Float32Array, at: number): boolean {
    let key = 0;
    for (let axis = 0; axis < 3; axis++) key = key * GRID_SIZE + Math.floor(xyz[at + axis] / SPOT_M);
    let spot = this.spots.get(key);
    if (!spot) this.spots.set(key, (spot = { drives: 0, lastDrive: 0 }));
    if (spot.lastDrive !== this.drive && spot.drives < this.limit) {
      spot.drives++;
      spot.lastDrive = this.drive;
    }
    return spot.lastDrive === this.drive;
  }
}

function thinCrossings(crossings: Crossings, size: number, quotaOf: (group: number) => SpotQuota): Crossings {
  const kept: number[] = [];
  const firstRow = new Int32Array(crossings.firstRow.length);
  for (let group = 0; group + 1 < firstRow.length; group++) {
    const quota = quotaOf(group);
    quota.nextDrive();
    for (let row = crossings.firstRow[group]; row < crossings.firstRow[group + 1]; row++) {
      if (quota.admits(crossings.rows, row * size + ROW.xyz)) kept.push(row);
    }
    firstRow[group + 1] = kept.length;
  }
  if (kept.length * size === crossings.rows.length) return crossings;
  const described = kept.slice(0, firstRow[1]);
  return {
    rows: pickRows(crossings.rows, kept, size),
    firstRow,
    line: pickRows(crossings.line, described),
    sector: pickRows(crossings.sector, described),
    positionErrorM: pickRows(crossings.positionErrorM, described),
    timeMs: pickRows(crossings.timeMs, described),
  };
}

function thinVisits(visits: Visits, quota: SpotQuota): Visits {
  const { xyz, visit, ring, columns } = visits;
  quota.nextDrive();
  const keptVisits: number[] = [];
  const newNumbers = new Int32Array(xyz.length / 3).map((_, old) => {
    return quota.admits(xyz, 3 * old) ? keptVisits.push(old) - 1 : -1;
  });
  if (keptVisits.length === newNumbers.length) return visits;
  const rows = [...visit.keys()].filter((row) => newNumbers[visit[row]] >= 0);
  const entries = [
    ...rows,
    ...rows.map((row) => visit.length + row),
    ...keptVisits.map((old) => 2 * visit.length + old),
  ];
  return {
    xyz: pickRows(xyz, keptVisits, 3),
    visit: pickRows(visit, rows).map((old) => newNumbers[old]),
    ring: pickRows(ring, rows),
    columns: Object.fromEntries(Object.entries(columns).map(([name, values]) => [name, pickRows(values, entries)])),
  };
}

function pickRows<Vector extends Float32Array | Float64Array | Int32Array>(
  values: Vector,
  rows: readonly number[],
  size = 1,
): Vector {
  const picked = values.slice(0, rows.length * size) as Vector;
  for (let index = 0; index < rows.length; index++) {
    for (let column = 0; column < size; column++) picked[index * size + column] = values[rows[index] * size + column];
  }
  return picked;
}
