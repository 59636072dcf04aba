/** Longitudes run on past ±180° where the route crosses the antimeridian. */
export interface Places {
  lon: number[];
  lat: number[];
}
