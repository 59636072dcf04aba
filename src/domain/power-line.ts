/** What is known of an overhead line, apart from its geometry. */
export interface LineFacts {
  /** Unique in a run, and the same whatever the order of the files. */
  id: string;
  name: string | null;
  /** The line-to-line voltage; the highest, where the towers carry several. */
  voltageKv: number | null;
  /** The number of phase conductors: 3 for each circuit. A bundle counts once. */
  cables: number | null;
  circuits: number | null;
  /** The number of wires in each bundle. */
  subconductors: number | null;
  frequencyHz: number | null;
  /** The name of the file that it came from. */
  source: string;
}

/** An overhead line in WGS 84 degrees. Each vertex is taken as a tower. */
export interface PowerLine extends LineFacts {
  lon: number[];
  lat: number[];
  /** The towers' own numbers, vertex by vertex, where the file gives any. */
  towerRefs?: (string | null)[];
}

/** Counts of the features in the line files that were left out of the network, by reason. */
export interface LinesLeftOut {
  underground: number;
  underwater: number;
  indoor: number;
  /** Planned, being built, dead or taken down. */
  not_in_service: number;
  /** Left out by the settings `layers`, `keep` and `drop`. */
  filtered: number;
  /** Copies of an OSM way or a geometry that was already read. */
  repeated: number;
  /** Roads, points, areas. */
  not_a_line: number;
  /** Lines with fewer than two distinct vertices, or a geometry that could not be read. Each has a warning. */
  invalid: number;
}
