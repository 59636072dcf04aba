import { METRICS } from "../../../domain/metrics.js";
import { compareText } from "../../../domain/order.js";
import { codesAt, textsAt, valuesAt } from "../../../domain/table.js";
import { wrapDegrees } from "../../../geo/ellipsoid.js";
import type { Network } from "../../../geo/network.js";
import type { RoadTable } from "../../road/table.js";
import { Sums } from "../../sums/sums.js";
import type { Diagnoses } from "../classify.js";
import type { FaultClass } from "../result.js";
import { FAULT_CLASSES } from "../signature.js";
import type { Place } from "./places.js";

const AVERAGED = [...METRICS.map(({ name }) => name), "distance_m"] as const;

/** `fault` indexes `FAULT_CLASSES`. */
const KEYS = ["vertex", "piece", "tech", "fault"] as const;

/** Where the zone's faulty bins lie and what they measured, for each serving cell. */
export type FaultSums = Sums<(typeof KEYS)[number], "cell">;
export const newFaultSums = (): FaultSums => new Sums(KEYS, ["cell"]);

/** The affected bins of a place. */
export interface Fault {
  meanOf(column: string): number;
  /** The cell that served most of them. */
  cell: string | null;
}

/** `place` holds the key of each bin's place, for the bins in `inZone`. */
export function countFaults(
  faults: FaultSums,
  road: RoadTable,
  { classes }: Diagnoses,
  inZone: number[],
  place: Record<"vertex" | "piece" | "tech", Int32Array>,
  { vertices }: Network,
): void {
  const faulty = inZone.filter((bin) => classes[bin] < FAULT_CLASSES.length);
  const [vertex, piece, tech] = [place.vertex, place.piece, place.tech].map((all) => codesAt(all, faulty));
  const fault = new Int32Array(faulty.map((bin) => classes[bin]));
  const rows = faults.rowsOf(faulty.length, { vertex, piece, tech, fault, cell: textsAt(road.texts.cell, faulty) });
  faults.add("bins", rows);
  // Positions are summed as degrees from the place's vertex, which holds across the antimeridian.
  const [lon, lat] = [valuesAt(road.numbers.lon!, faulty), valuesAt(road.numbers.lat!, faulty)];
  faults.average(
    "east_deg",
    rows,
    lon.map((degrees, at) => wrapDegrees(degrees - vertices.lon[vertex[at]])),
  );
  faults.average(
    "north_deg",
    rows,
    lat.map((degrees, at) => degrees - vertices.lat[vertex[at]]),
  );
  for (const name of AVERAGED) faults.average(name, rows, road.numbers[name] && valuesAt(road.numbers[name], faulty));
}

/** Adds up each place's cells once, and gives a function that looks a place up. */
export function faultFinder(faults: FaultSums): (place: Place & { tech: number; class: FaultClass }) => Fault {
  const byPlace = new Sums(KEYS);
  const bins = faults.column("bins");
  const mainCells: { cell: string; bins: number }[] = [];
  byPlace.merge(faults.save(32)).forEach((place, row) => {
    const { cell } = faults.keyOf(row);
    const main = mainCells[place];
    if (cell === null || (main && (main.bins - bins[row] || compareText(cell, main.cell)) > 0)) return;
    mainCells[place] = { cell, bins: bins[row] };
  });
  const means = new Map([...AVERAGED, "east_deg", "north_deg"].map((name) => [name, byPlace.means(name, 32)]));
  return (place) => {
    const row = byPlace.find({ ...place, fault: FAULT_CLASSES.indexOf(place.class) });
    return { meanOf: (column) => means.get(column)![row], cell: mainCells[row]?.cell ?? null };
  };
}
