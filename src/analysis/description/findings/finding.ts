import type { MetricName, Tech } from "../../../domain/metrics.js";

export type FaultClass = "coverage" | "interference" | "suspected_coupling" | "undetermined";

/**
 * Means over bins, null where no bin has the metric. The GSM metrics are always present, and the others only in their
 * own technology.
 */
export interface Means extends Partial<Record<MetricName, number | null>> {
  rxlev_dbm: number | null;
  rxqual: number | null;
  ci_db: number | null;
  fer_pct: number | null;
}

/** One handset going once through a finding's place. The means are over the whole pass. */
export interface Pass extends Means {
  log: string;
  source_line: number;
  time: string;
  tested_bins: number;
  affected_bins: number;
  /** The signature shows on at least a quarter of the tested bins. */
  affected: boolean;
}

/** A place within the zone where one technology's bins share a class. Means and position are of the affected bins. */
export interface Finding extends Means {
  /** The strongest finding has rank 1. */
  rank: number;
  /** Class and place, led by the technology unless that is GSM: the same in any report over the same lines. */
  id: string;
  /**
   * Technology, class and the place where it was first seen. It stays when later days move `id` to an adjoining place.
   */
  key: string;
  tech: Tech;
  class: FaultClass;
  /**
   * `unusual`: repeated passes agree, and places even half as bad are rare away from the lines.
   * `repeated`: passes agree, but the like occurs away from the lines too, or too few were driven to tell.
   * `unconfirmed`: one pass, or passes that disagree.
   */
  strength: "unusual" | "repeated" | "unconfirmed";
  /** Repeated passes agree on bad quality around this one tower and not its neighbours: inspect it first. */
  points_to_tower: boolean;
  /** `new`: first seen on the report's last day. `gone`: enough passes since, up to a later day, were clean. */
  status: "new" | "persisting" | "gone";
  /** When the first and the last affected pass began, here or at the adjoining places. */
  first_seen: string;
  last_seen: string;
  /** The place in words, such as "at tower L1/7". */
  place: string;
  lon: number;
  lat: number;
  line_id: string;
  line_name: string | null;
  distance_m: number;
  /** The nearest tower of that line. */
  tower_id: string;
  /** The tower's own number, where its file gives one. */
  tower_ref: string | null;
  tower_lon: number;
  tower_lat: number;
  tower_distance_m: number;
  /** The bearing from the tower to the place, clockwise from north. */
  tower_bearing_deg: number;
  /** The cell that served most of the affected bins. */
  cell: string | null;
  /**
   * That cell's site, its distance and the bearing from it to the place; null unless the table of sites has the cell.
   */
  site: string | null;
  site_distance_m: number | null;
  bearing_deg: number | null;
  /** Where the cell's antenna points, if the table says. */
  azimuth_deg: number | null;
  /**
   * Counts this place and the adjoining ones along the line that show the class too. All other figures are of this
   * place.
   */
  places: number;
  tested_bins: number;
  affected_bins: number;
  tested_passes: number;
  affected_passes: number;
  /** The share of a pass's bins that show the signature, averaged over passes. */
  share_pct: number;
  /** The signature's rate over all bins outside the zone; null where none was tested. */
  control_rate_pct: number | null;
  /** Places of like size away from the lines that are fit for comparison, and those that are at least as bad. */
  control_places: number;
  control_places_as_bad: number;
  /** What was seen, and how the control compares, in whole sentences. */
  evidence: string;
  /** What to do, in whole sentences, the first step first. */
  remedies: string[];
  /** The latest passes, 12 at most, in order of time. */
  passes: Pass[];
  /** Only the first five findings have a profile. */
  profile: RoadProfile | null;
}

/** What each pass measured on the road before, at and after a finding's place. */
export interface RoadProfile {
  /** The direction in which the offsets rise, clockwise from north. Passes that went the other way are turned round. */
  heading_deg: number;
  /** Distances along the road, from where it comes nearest to the middle of the place. */
  offsets_m: number[];
  /** The ranges of offsets over which the road lies within the zone. */
  zones_m: [number, number][];
  /** The offset abreast of the finding's tower. It may lie beyond the last of `offsets_m`. */
  tower_offset_m: number;
  level_metric: MetricName;
  quality_metric: MetricName;
  /**
   * One entry for each of the finding's `passes`, in that order, with a value for each offset, right to about 0.3 dB.
   */
  passes: Record<"level" | "quality", (number | null)[]>[];
}
