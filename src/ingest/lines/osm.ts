import { InputError } from "../../domain/errors.js";
import type { FileWarnings } from "../files/warnings.js";
import { type Feature, type Layer, type Part, type Selection, textOf } from "./layer.js";
import { checkVertexCount } from "./limits.js";

export interface OsmNode {
  lon: number;
  lat: number;
  /** A tower's own number. */
  ref?: string;
}

export interface OsmWay {
  id: string | undefined;
  line?: number;
  tags: Record<string, unknown>;
  /** The id of each vertex's node; NaN where only its position is given. */
  nodes: number[];
  /** The positions, where the way has them itself, as with Overpass's `out geom`. */
  lon?: number[];
  lat?: number[];
}

/** Gathers the nodes and ways of OSM data, in either order, and lays the ways out. */
export class OsmData {
  readonly ways: OsmWay[] = [];
  private readonly nodes = new Map<number, OsmNode>();
  private otherWays = 0;
  private vertices = 0;

  constructor(
    private readonly selection: Selection,
    private readonly warnings: FileWarnings,
  ) {}

  /** A way that is not selected is only counted. */
  addWay(way: OsmWay): void {
    if (!this.selection.wantsWay(way.tags)) return void this.otherWays++;
    this.ways.push(way);
    checkVertexCount(this.warnings.file, (this.vertices += way.nodes.length));
  }

  /** A query may print a node twice, with and without its tags. */
  addNode(id: number, node: OsmNode): void {
    if (!Number.isNaN(id) && this.nodes.get(id)?.ref === undefined) this.nodes.set(id, node);
    checkVertexCount(this.warnings.file, this.nodes.size);
  }

  /** Overpass reports a timeout in a remark, after whatever it had found by then. */
  addRemark(value: string): void {
    this.warnings.add("Overpass left a remark, so lines may be missing", { value, remedy: "Run the query again." });
  }

  layer(): Layer {
    const features = this.ways.map((way) => this.featureOf(way));
    if (features.length > 0 && features.every(({ parts }) => parts?.length === 0)) {
      throw new InputError("holds ways, but not the positions of their nodes", {
        file: this.warnings.file,
        remedy: 'End the Overpass query with "out geom;".',
      });
    }
    return { features, unread: this.otherWays, osm: true };
  }

  /** A way that runs out of an extract lacks nodes: its known runs are kept, and nothing is drawn across a gap. */
  private featureOf(way: OsmWay): Feature {
    const { id, line, tags, nodes } = way;
    const place = { line, key: id === undefined ? undefined : `way ${id}` };
    const runs: Required<Part>[] = [];
    let missing = 0;
    let run: Required<Part> | undefined;
    for (let vertex = 0; vertex < nodes.length; vertex++) {
      const node = this.nodes.get(nodes[vertex]);
      const own = { lon: way.lon?.[vertex] ?? NaN, lat: way.lat?.[vertex] ?? NaN };
      const { lon, lat } = Number.isNaN(own.lon) && node ? node : own;
      if (Number.isNaN(lon + lat)) {
        missing++;
        run = undefined;
        continue;
      }
      if (!run) runs.push((run = { x: [], y: [], towerRefs: [] }));
      run.x.push(lon);
      run.y.push(lat);
      run.towerRefs.push(node?.ref ?? null);
    }
    const parts = runs.filter(({ x }) => x.length > 1);
    if (missing > 0 && parts.length > 0 && /line$/.test(textOf(tags.power) ?? "")) {
      this.warnings.add(`${missing} of a line's nodes are not in the file, so the spans to them are left out`, {
        ...place,
        remedy: "Download whole ways if those spans are near the drives.",
      });
    }
    return { place, id: id === undefined ? undefined : `way/${id}`, attributes: tags, parts };
  }
}
