import { compareText } from "../../domain/order.js";
import type { Bounds, Road } from "../../domain/road.js";
import { openSource } from "../files/open.js";
import { byName, type FileOutcomes, readEach } from "../files/read-each.js";
import { FileWarnings } from "../files/warnings.js";
import type { InputFile } from "../source.js";
import { isLonLat, toWgs84 } from "./coordinates.js";
import type { Part } from "./layer.js";
import { readLinesFile } from "./read-file.js";
import { comparePolylines } from "./repeats.js";
import { roadSelection, roadsAmong } from "./road-kind.js";
import type { LineSettings } from "./settings.js";
import { sidecarsOf, splitSidecars } from "./sidecars.js";

export interface RoadsRead extends FileOutcomes {
  /** Sorted by geometry and name alone. */
  roads: Road[];
  /** Whole sentences, with the names of their files. */
  warnings: string[];
}

/**
 * The roads that a car can drive, from files in any format of lines. With `bounds`, only the parts of roads that may
 * touch them are given. Of the settings, `crs`, `swap_axes` and `encoding` apply.
 */
export async function readRoads(files: InputFile[], settings: LineSettings, bounds?: Bounds): Promise<RoadsRead> {
  const { main, sidecars, unneeded } = splitSidecars(files);
  const { results, used, strays, refused } = await readEach(main, async (file) => {
    const warnings = new FileWarnings(file.name);
    const selection = roadSelection(file.name, bounds);
    const read = await readLinesFile(openSource(file), () => sidecarsOf(file, files), settings, warnings, selection);
    const roads: Road[] = [];
    for (const { layer, facts } of roadsAmong(read.layers, file.name)) {
      await toWgs84(layer, settings, warnings);
      layer.features.forEach(({ parts }, index) => {
        for (const run of (parts ?? []).flatMap((part) => runsWithin(part, bounds)))
          roads.push({ ...facts[index], ...run });
      });
    }
    return { roads, warnings };
  });

  const sorted = results.flatMap(({ roads }) => roads).sort(compareRoads);
  const roads = sorted.filter((road, index) => index === 0 || comparePolylines(road, sorted[index - 1]) !== 0);
  const warnings = FileWarnings.merge(results.map(({ warnings }) => warnings));
  if (roads.length === 0 && used.length > 0) {
    warnings.push(`The files of roads hold none that a car can drive${bounds ? " near the drives" : ""}.`);
  }
  return {
    roads,
    warnings,
    used: [...used, ...sidecars.map(({ file }) => file)].sort(byName),
    strays: [...strays, ...unneeded].sort((a, b) => byName(a.file, b.file)),
    refused,
  };
}

/** The runs of a part's segments that are valid, and whose boxes meet the bounds. */
function runsWithin({ x, y }: Part, bounds: Bounds | undefined): Pick<Road, "lon" | "lat">[] {
  const { west = -Infinity, south = -Infinity, east = Infinity, north = Infinity } = bounds ?? {};
  const runs: Pick<Road, "lon" | "lat">[] = [];
  let run: Pick<Road, "lon" | "lat"> | undefined;
  for (let end = 1; end < x.length; end++) {
    const start = end - 1;
    const isKept =
      isLonLat(x[start], y[start]) &&
      isLonLat(x[end], y[end]) &&
      Math.max(x[start], x[end]) >= west &&
      Math.min(x[start], x[end]) <= east &&
      Math.max(y[start], y[end]) >= south &&
      Math.min(y[start], y[end]) <= north;
    if (!isKept) run = undefined;
    else {
      if (!run) runs.push((run = { lon: [x[start]], lat: [y[start]] }));
      run.lon.push(x[end]);
      run.lat.push(y[end]);
    }
  }
  return runs;
}

/** Of two copies of a road, the one with a name comes first. */
function compareRoads(a: Road, b: Road): number {
  return comparePolylines(a, b) || compareText(b.name ?? "", a.name ?? "") || compareText(b.kind ?? "", a.kind ?? "");
}
