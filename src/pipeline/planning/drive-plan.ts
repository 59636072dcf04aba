/** Where to drive next, and what that would show. */
export interface DrivePlan {
  /** First the unmeasured places, nearest first; then places whose zone lacks its reference; then findings, by rank. */
  stops: Stop[];
  /** The effect that the figures below are about, such as "LTE RSRP"; null where the report has no interval in dB. */
  subject: string | null;
  /** The loss that the drives would show four times in five: as they are now, and after every stop of the plan. */
  detectable_now_db: number | null;
  detectable_after_db: number | null;
  target_loss_db: number;
  /** How many new places would let the drives detect the target loss. The plan lists fewer where there are no more. */
  places_needed: number | null;
  /** What the drive would let one detect, in whole sentences. */
  text: string;
  synthetic: boolean;
  warnings: string[];
}

export interface Stop {
  /** Counted from 1. */
  number: number;
  kind: "new_place" | "reference" | "finding";
  /** Short enough for a navigator's screen. */
  name: string;
  lon: number;
  lat: number;
  line_id: string;
  /** The road that crosses the line here, where roads were given and it has a name. */
  road: string | null;
  /** How far it lies from the roads already driven, to about 100 m; null where no sample has a position. */
  distance_m: number | null;
  /** The loss that would show once this place and all before it are driven; null for a finding. */
  detectable_db: number | null;
  /** Set where `kind` is `finding`. */
  finding_id: string | null;
  /** What the driver is to do, in whole sentences. */
  instruction: string;
}

/** A point on or by a line that could become a stop. */
export type CandidatePoint = Pick<Stop, "lon" | "lat" | "line_id" | "road" | "distance_m">;
