import type { Design } from "../../analysis/inference/result.js";
import type { PowerLine } from "../../domain/power-line.js";
import { metresPerDegree } from "../../geo/ellipsoid.js";
import { Network } from "../../geo/network.js";
import type { OpenReport } from "../../store/sql/open-report.js";
import type { CandidatePoint } from "./drive-plan.js";

/** The route and the zone are each thinned to about one point in this distance. */
const THINNING_M = 100;
/** A reference is looked for in this many grid cells on each side of a piece of zone, which reach about one stretch. */
const CELLS_PER_STRETCH = 2;

/** What a report's drives have covered. It is read from `samples` and `lines`, which every release writes. */
export interface DrivenArea {
  network: Network;
  route: { lon: number; lat: number }[];
  /** The pieces of zone that were driven, and whether any drive through one had a reference for it. */
  zone: (CandidatePoint & { has_reference: boolean })[];
}

/** The first sample of a group stands for it, so that no sum depends on the order of threads. */
const FIRST = "(time, source_line, lon, lat)";

export async function readDrivenArea(report: OpenReport, design: Design): Promise<DrivenArea> {
  const network = Network.of((await report.query<LineRow>("SELECT line_id, name, geometry FROM lines")).map(lineOf));
  const [{ lat }] = await report.query<{ lat: number | null }>("SELECT (min(lat) + max(lat)) / 2 AS lat FROM samples");
  const { east, north } = metresPerDegree(lat ?? 0);
  const gridCellOf = (sideM: number): string =>
    `floor(lon * ${east / sideM})::BIGINT AS x, floor(lat * ${north / sideM})::BIGINT AS y`;

  const route = await report.query<DrivenArea["route"][number]>(
    `SELECT arg_min(lon, (lon, lat)) AS lon, arg_min(lat, (lon, lat)) AS lat
    FROM (SELECT lon, lat, ${gridCellOf(THINNING_M)} FROM samples WHERE lon IS NOT NULL) GROUP BY x, y ORDER BY x, y`,
  );
  const steps = `range(${-CELLS_PER_STRETCH}, ${CELLS_PER_STRETCH + 1})`;
  const zone = await report.query<DrivenArea["zone"][number]>(
    `WITH near AS (
      SELECT log, device, tech, time, source_line, lon, lat, line_id, along_m, distance_m,
        ${gridCellOf(design.stretch_m / (CELLS_PER_STRETCH + 0.5))}
      FROM samples WHERE distance_m < $3
    ),
    reference AS (SELECT DISTINCT log, device, tech, x, y FROM near WHERE distance_m >= $2),
    reach AS (
      SELECT DISTINCT log, device, tech, x + east AS x, y + north AS y FROM reference, ${steps} a(east), ${steps} b(north)
    )
    SELECT line_id, arg_min(lon, ${FIRST}) AS lon, arg_min(lat, ${FIRST}) AS lat, NULL AS road, 0 AS distance_m,
      count(reach.x) > 0 AS has_reference
    FROM near LEFT JOIN reach ON near.log = reach.log AND near.x = reach.x AND near.y = reach.y
      AND near.device IS NOT DISTINCT FROM reach.device AND near.tech IS NOT DISTINCT FROM reach.tech
    WHERE near.distance_m < $1
    GROUP BY line_id, floor(along_m / ${THINNING_M}) ORDER BY line_id, floor(along_m / ${THINNING_M})`,
    [design.zone_m, design.reference_from_m, design.reference_to_m],
  );
  return { network, route, zone };
}

interface LineRow {
  line_id: string;
  name: string | null;
  geometry: string;
}

function lineOf({ line_id: id, name, geometry }: LineRow): PowerLine {
  const points = geometry
    .slice(geometry.indexOf("(") + 1, -1)
    .split(",")
    .map((point) => point.trim().split(" ").map(Number));
  const unknown = { voltageKv: null, cables: null, circuits: null, subconductors: null, frequencyHz: null };
  return { id, name, ...unknown, source: "", lon: points.map(([lon]) => lon), lat: points.map(([, lat]) => lat) };
}
