/** A road that a car can drive, in WGS 84 degrees. */
export interface Road {
  name: string | null;
  /** OpenStreetMap's `highway` value, or the like, where the file gives one. */
  kind: string | null;
  lon: number[];
  lat: number[];
}

/** A box in WGS 84 degrees. */
export interface Bounds {
  west: number;
  south: number;
  east: number;
  north: number;
}
