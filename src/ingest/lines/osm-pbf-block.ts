import { PbfReader } from "pbf";
import type { OsmWay } from "./osm.js";

/** The numbers of the fields that are read, from OpenStreetMap's `osmformat.proto`. */
const BLOCK = { strings: 1, group: 2, granularity: 17, latOffset: 19, lonOffset: 20 };
const GROUP = { node: 1, denseNodes: 2, way: 3 };
const ITEM = { id: 1, keys: 2, values: 3 };
const NODE = { lat: 8, lon: 9, denseTags: 10 };
const WAY = { nodes: 8, lat: 9, lon: 10 };

const NANODEGREES = 1e9;

/** `ref` is a tower's own number. */
export type NodeVisitor = (id: number, lon: number, lat: number, ref: string | undefined) => void;

/** One block of an OSM PBF file: a few thousand nodes or ways, with the texts of their tags. */
export class PbfBlock {
  readonly hasNodes: boolean;
  readonly hasWays: boolean;
  private readonly strings: string[] = [];
  private readonly groups: Uint8Array[] = [];
  private granularity = 100;
  private latOffset = 0;
  private lonOffset = 0;

  constructor(bytes: Uint8Array) {
    const reader = new PbfReader(bytes);
    for (let field; (field = reader.nextField());) {
      if (field === BLOCK.strings) reader.readMessage((_, strings) => strings.push(reader.readString()), this.strings);
      else if (field === BLOCK.group) this.groups.push(reader.readBytes());
      else if (field === BLOCK.granularity) this.granularity = reader.readVarint();
      else if (field === BLOCK.latOffset) this.latOffset = reader.readVarint(true);
      else if (field === BLOCK.lonOffset) this.lonOffset = reader.readVarint(true);
    }
    // A group holds items of one kind only.
    const kinds = this.groups.map((group) => new PbfReader(group).nextField());
    this.hasNodes = kinds.includes(GROUP.node) || kinds.includes(GROUP.denseNodes);
    this.hasWays = kinds.includes(GROUP.way);
  }

  eachNode(visit: NodeVisitor): void {
    this.eachItem(GROUP.denseNodes, (reader, end) => this.readDenseNodes(reader, end, visit));
    this.eachItem(GROUP.node, (reader, end) => this.readNode(reader, end, visit));
  }

  eachWay(visit: (way: OsmWay) => void): void {
    this.eachItem(GROUP.way, (reader, end) => visit(this.readWay(reader, end)));
  }

  private eachItem(kind: number, read: (reader: PbfReader, end: number) => void): void {
    for (const group of this.groups) {
      const reader = new PbfReader(group);
      while (reader.nextField() === kind) read(reader, reader.readVarint() + reader.pos);
    }
  }

  /** Ids and positions are each a list of differences. Tags are one list of keys and values, with 0 after each node. */
  private readDenseNodes(reader: PbfReader, end: number, visit: NodeVisitor): void {
    const lists = new Map<number, Uint8Array>();
    for (let field; (field = reader.nextField(end));) lists.set(field, reader.readBytes());
    const [ids, lons, lats, tags] = [ITEM.id, NODE.lon, NODE.lat, NODE.denseTags].map(
      (field) => new PbfReader(lists.get(field) ?? new Uint8Array(0)),
    );
    const refKey = this.strings.indexOf("ref");
    for (let id = 0, lon = 0, lat = 0; ids.pos < ids.length;) {
      id += ids.readSVarint();
      lon += lons.readSVarint();
      lat += lats.readSVarint();
      let ref: string | undefined;
      for (let key; tags.pos < tags.length && (key = tags.readVarint()) !== 0;) {
        const value = tags.readVarint();
        if (key === refKey) ref = this.strings[value];
      }
      visit(id, this.lonOf(lon), this.latOf(lat), ref);
    }
  }

  private readNode(reader: PbfReader, end: number, visit: NodeVisitor): void {
    const keys: number[] = [];
    const values: number[] = [];
    let [id, lon, lat] = [NaN, NaN, NaN];
    for (let field; (field = reader.nextField(end));) {
      if (field === ITEM.id) id = reader.readSVarint();
      else if (field === ITEM.keys) reader.readPackedVarint(keys);
      else if (field === ITEM.values) reader.readPackedVarint(values);
      else if (field === NODE.lon) lon = reader.readSVarint();
      else if (field === NODE.lat) lat = reader.readSVarint();
    }
    visit(id, this.lonOf(lon), this.latOf(lat), this.tagsOf(keys, values).ref);
  }

  private readWay(reader: PbfReader, end: number): OsmWay {
    const keys: number[] = [];
    const values: number[] = [];
    const way: OsmWay = { id: undefined, tags: {}, nodes: [] };
    for (let field; (field = reader.nextField(end));) {
      if (field === ITEM.id) way.id = String(reader.readVarint(true));
      else if (field === ITEM.keys) reader.readPackedVarint(keys);
      else if (field === ITEM.values) reader.readPackedVarint(values);
      else if (field === WAY.nodes) way.nodes = readSums(reader);
      else if (field === WAY.lon) way.lon = readSums(reader).map((lon) => this.lonOf(lon));
      else if (field === WAY.lat) way.lat = readSums(reader).map((lat) => this.latOf(lat));
    }
    way.tags = this.tagsOf(keys, values);
    return way;
  }

  private tagsOf(keys: number[], values: number[]): Record<string, string | undefined> {
    const tags: Record<string, string> = {};
    keys.forEach((key, index) => (tags[this.strings[key]] = this.strings[values[index]]));
    return tags;
  }

  private lonOf(stored: number): number {
    return (this.lonOffset + this.granularity * stored) / NANODEGREES;
  }

  private latOf(stored: number): number {
    return (this.latOffset + this.granularity * stored) / NANODEGREES;
  }
}

/** A packed list of differences, as the values that they add up to. */
function readSums(reader: PbfReader): number[] {
  const end = reader.readVarint() + reader.pos;
  if (end > reader.length) throw new RangeError("A list runs past its block.");
  const sums: number[] = [];
  for (let sum = 0; reader.pos < end;) sums.push((sum += reader.readSVarint()));
  return sums;
}
