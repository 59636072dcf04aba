import type { Tech } from "./metrics.js";

/** One cell of a base station: a row of the table of sites. */
export interface Sector {
  /** Unique in a run. */
  id: string;
  /** The site's name; the sectors of one mast share it. */
  site: string;
  /** As in the `cell` column of `samples`. */
  cell: string;
  /** The area code and the technology, where given, tell apart cells that share an identity. */
  areaCode: number | null;
  tech: Tech | null;
  lon: number;
  lat: number;
  /** Clockwise from north; null for an omnidirectional cell or where unknown. */
  azimuthDeg: number | null;
  heightM: number | null;
  /** The operator's name and its MCC-MNC, where given. These too tell apart cells that share an identity. */
  operator?: string;
  network?: string;
  /** The number of its eNodeB or RNC, where given. */
  node?: number;
}

/**
 * How a sample is matched with its sector. `unique` also requires the operator and the node to agree, and matches none
 * where sectors on different masts fit. `nearest` takes the nearest that agrees in cell, technology and area.
 */
export type SiteMatch = "unique" | "nearest";
