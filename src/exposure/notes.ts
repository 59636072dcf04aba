import type { Conductor } from "../physics/fields/conductor.js";
import type { Weather } from "../physics/noise/weather.js";
import type { FieldCoupling, Phasing } from "./settings.js";

/** What the expose stage assumed, and what follows from it before any sample is read. Plain JSON. */
export interface ExposureNotes {
  antenna_height_m: number;
  weather: Weather;
  /** The carrier for which the noise figures here are given. */
  carrier_mhz: number;
  noise_floor_dbm: number;
  /** One for each tower type, voltage and current in use; the one on the most lines is first. */
  designs: DesignNotes[];
  spark_gaps: SparkGapNotes[];
  /** The constants of the field hypothesis, or null where they are left to be fitted. */
  field_coupling: FieldCoupling | null;
  /** Whole sentences that sum up the rest. */
  summary: string[];
  /** Whole sentences on where a formula is used outside its range. */
  caveats: string[];
}

export interface DesignNotes {
  /** The design's name, such as "150kv-single at 150 kV and 196 A". */
  label: string;
  tower_type: string;
  origin: "library" | "pipeline";
  voltage_kv: number;
  current_a: number;
  /** The phasing assumed for a double circuit of the library; null for any other line. */
  phasing: Phasing | null;
  /** Both heights are those of the lowest overhead wire, and null where all wires are buried. */
  height_at_tower_m: number | null;
  height_at_mid_span_m: number | null;
  /** The conductors at mid-span, in the form that `driveline model fields` takes. */
  conductors: Conductor[];
  /** The lines that were given this design, by the reason for it. */
  lines: { reason: string; line_ids: string[] }[];
  /** The fields at antenna height across an endless straight line whose wires hang as at mid-span. */
  profile: { offset_m: number; e_v_per_m: number; b_ut: number }[];
  peak_e_v_per_m: number;
  peak_b_ut: number;
  spread: SpreadNotes;
  /** The peaks as shares of the reference levels at 50 Hz. */
  limits: { name: string; e_v_per_m: number; b_ut: number; e_share_pct: number; b_share_pct: number }[];
  /** The corona in each weather. The list is empty where no overhead wire is live. */
  corona: CoronaNotes[];
}

/** How far the fields may differ from those given: from light to heavy load, with either phasing of a double circuit. */
export interface SpreadNotes {
  light_current_a: number;
  heavy_current_a: number;
  peak: FieldRange;
  /** The fields 100 m away, on the side of the line where they are stronger. */
  at_100_m: FieldRange;
}

export interface FieldRange {
  e_low_v_per_m: number;
  e_high_v_per_m: number;
  b_low_ut: number;
  b_high_ut: number;
}

export interface CoronaNotes {
  weather: Weather;
  /** The gradient and the onset are those of the phase that is nearest to corona onset. */
  surface_gradient_kv_per_cm: number;
  onset_kv_per_cm: number;
  /** The largest rise of the noise floor at antenna height. */
  noise_rise_db: number;
}

export interface SparkGapNotes {
  tower_id: string;
  strength_dbuv_per_m_mhz: number;
  pulses_per_s: number;
  /** Whether it sparks in the run's weather. */
  active: boolean;
  /** The rise of the noise floor 30 m from the gap, while it sparks. */
  noise_rise_db: number;
}
