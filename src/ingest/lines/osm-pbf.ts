import { InputError } from "../../domain/errors.js";
import type { Bounds } from "../../domain/road.js";
import type { FileWarnings } from "../files/warnings.js";
import type { Source } from "../source.js";
import { type LinesFile, type Selection, textOf } from "./layer.js";
import { OsmData, type OsmWay } from "./osm.js";
import { PbfBlock } from "./osm-pbf-block.js";
import { damagedPbf, pbfBlocks } from "./osm-pbf-blocks.js";

/** A way may cross the bounds between two nodes that lie this far outside: one or two kilometres. */
const MARGIN_DEG = 0.02;
const MAX_NODES_IN_BOUNDS = 50_000_000;

/**
 * Reads the file once for the selected ways and once for their nodes, so that memory follows what is selected and not
 * the file's size. With bounds, an earlier pass finds the nodes inside them.
 */
export async function readOsmPbf(source: Source, selection: Selection, warnings: FileWarnings): Promise<LinesFile> {
  const file = new PbfFile(source);
  const data = new OsmData(selection, warnings);
  const isNear = selection.bounds ? await nearnessTest(file, selection.bounds) : () => true;
  await file.eachBlock("hasWays", (block) => block.eachWay((way) => isNear(way) && data.addWay(way)));

  const needed = new SortedIds(data.ways.flatMap(({ nodes }) => nodes));
  await file.eachBlock("hasNodes", (block) =>
    block.eachNode((id, lon, lat, ref) => needed.has(id) && data.addNode(id, { lon, lat, ref: textOf(ref) })),
  );
  return { format: "OSM PBF", layers: [data.layer()] };
}

async function nearnessTest(file: PbfFile, { west, south, east, north }: Bounds): Promise<(way: OsmWay) => boolean> {
  const isInside = (lon: number, lat: number): boolean =>
    lon >= west - MARGIN_DEG && lon <= east + MARGIN_DEG && lat >= south - MARGIN_DEG && lat <= north + MARGIN_DEG;
  const ids: number[] = [];
  await file.eachBlock("hasNodes", (block) => {
    block.eachNode((id, lon, lat) => isInside(lon, lat) && ids.push(id));
    if (ids.length <= MAX_NODES_IN_BOUNDS) return;
    throw new InputError(`holds more than ${MAX_NODES_IN_BOUNDS} nodes in the area that was driven`, {
      file: file.source.name,
      remedy: 'Keep only the main roads, as "osmium tags-filter" can.',
    });
  });
  const inside = new SortedIds(ids);
  return ({ nodes, lon, lat }) =>
    lon && lat ? lon.some((_, vertex) => isInside(lon[vertex], lat[vertex])) : nodes.some((id) => inside.has(id));
}

/** Remembers what each block holds, so that later passes unpack only those that they need. */
class PbfFile {
  private readonly contents: Pick<PbfBlock, "hasNodes" | "hasWays">[] = [];

  constructor(readonly source: Source) {}

  async eachBlock(need: "hasNodes" | "hasWays", visit: (block: PbfBlock) => void): Promise<void> {
    let index = -1;
    try {
      for await (const unpack of pbfBlocks(this.source)) {
        if (this.contents[++index]?.[need] === false) continue;
        const block = new PbfBlock(unpack());
        this.contents[index] = { hasNodes: block.hasNodes, hasWays: block.hasWays };
        if (block[need]) visit(block);
      }
    } catch (error) {
      throw error instanceof InputError ? error : damagedPbf(this.source.name);
    }
  }
}

/** A set of ids in eight bytes each. It answers fastest when asked in rising order, as a file lists its nodes. */
class SortedIds {
  /** The sorted ids lie between -Infinity and Infinity, so that any id has a neighbour on each side. */
  private readonly ids: Float64Array;
  /** The index of the first id that is not below the last one asked for. */
  private next = 1;

  constructor(ids: number[]) {
    this.ids = new Float64Array(ids.length + 2);
    this.ids.set(ids);
    this.ids.set([-Infinity, Infinity], ids.length);
    this.ids.sort();
  }

  has(id: number): boolean {
    const { ids } = this;
    if (id <= ids[this.next - 1] || id > ids[this.next]) {
      let [low, high] = [1, ids.length - 1];
      while (low < high) {
        const middle = (low + high) >>> 1;
        if (ids[middle] < id) low = middle + 1;
        else high = middle;
      }
      this.next = low;
    }
    return ids[this.next] === id;
  }
}
