import { toEarthCentred } from "../geo/ellipsoid.js";
import { RADIANS_PER_DEGREE } from "../physics/constants.js";

/** A flat map round a point: x is east and y north, in metres. It is right to 1 part in 10⁶ out to 9 km. */
export class Plane {
  private readonly origin = new Float64Array(3);
  private readonly east: Float64Array;
  private readonly north: Float64Array;

  constructor(lon: number, lat: number) {
    toEarthCentred(lon, lat, this.origin);
    const [sinLon, cosLon] = [Math.sin(lon * RADIANS_PER_DEGREE), Math.cos(lon * RADIANS_PER_DEGREE)];
    const [sinLat, cosLat] = [Math.sin(lat * RADIANS_PER_DEGREE), Math.cos(lat * RADIANS_PER_DEGREE)];
    this.east = Float64Array.of(-sinLon, cosLon, 0);
    this.north = Float64Array.of(-sinLat * cosLon, -sinLat * sinLon, cosLat);
  }

  /** Gives the x on this map of the earth-centred point at `xyz[at]`. */
  x(xyz: Float64Array, at: number): number {
    return this.project(this.east, xyz, at);
  }

  y(xyz: Float64Array, at: number): number {
    return this.project(this.north, xyz, at);
  }

  private project(axis: Float64Array, xyz: Float64Array, at: number): number {
    const { origin } = this;
    return (xyz[at] - origin[0]) * axis[0] + (xyz[at + 1] - origin[1]) * axis[1] + (xyz[at + 2] - origin[2]) * axis[2];
  }
}
