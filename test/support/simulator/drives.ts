import type { Landscape } from "./landscape.js";
import type { CampaignOptions } from "./options.js";
import type { Point } from "./plane.js";

export interface Drive {
  name: string;
  route: Point[];
  calls: boolean;
}

/** The first scenario covers the northern half of the streets, and the second the southern. */
export function planDrives({ streets, sparkStreet, serviceRoad }: Landscape, options: CampaignOptions): Drive[] {
  const half = Math.ceil(streets.length / 2);
  const drives = [streets.slice(0, half), streets.slice(half)].flatMap((own, scenario) =>
    (["idle", "dedicated"] as const).flatMap((mode) =>
      Array.from({ length: options[`${mode}Drives`] }, (_, turn) => ({
        name: `scenario-${scenario + 1}-${mode}-${turn + 1}`,
        route: options.bothWays && turn % 2 ? zigzag(own, 0).toReversed() : zigzag(own, turn),
        calls: mode === "dedicated",
      })),
    ),
  );
  if (serviceRoad) drives.push({ name: "scenario-2-along-line", route: serviceRoad, calls: true });
  if (sparkStreet) drives.push({ name: "tower-check", route: shuttle(sparkStreet.slice(1, -1), 4), calls: true });
  return drives;
}

/** Up one street and down the next, by the avenues. Odd turns take the other lengths of avenue, and start at the far end. */
function zigzag(streets: Point[][], turn: number): Point[] {
  const route = streets.flatMap((street, index) => ((index + turn) % 2 ? street.toReversed() : street));
  return turn % 2 ? route.toReversed() : route;
}

function shuttle(road: Point[], passes: number): Point[] {
  const legs = Array.from({ length: passes }, (_, pass) => (pass % 2 ? road.toReversed() : road).slice(1));
  return [road[0], ...legs.flat()];
}
