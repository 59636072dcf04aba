import { InputError } from "../../../domain/errors.js";
import { CRS_REMEDY } from "../layer.js";
import { Gdal, GdalCrash } from "./engine.js";

const MAX_DEFINITION_CHARS = 20_000;

/** Modern datums, most of which lie within a metre or two of WGS 84, all use an ellipsoid of this radius. */
const MODERN_RADIUS_M = 6_378_137;
/** About a millimetre. */
const SAME_POINT_DEG = 1e-8;
/** Has GDAL take and give east before north, as files do, whatever order a system's definition states. */
const TRADITIONAL_AXIS_ORDER = 0;

export interface Points {
  x: Float64Array;
  y: Float64Array;
}

/** A coordinate system that PROJ knows. */
export class CoordinateSystem {
  /** Whether its coordinates are lengths, not angles. */
  readonly projected: boolean;
  readonly datumName: string | undefined;

  private constructor(
    private readonly gdal: Gdal,
    private readonly definition: string,
    private readonly wkt: string,
    private readonly unknown: InputError,
  ) {
    this.projected = /PROJCR?S\[/.test(wkt);
    this.datumName = /DATUM\["([^"]*)"/.exec(wkt)?.[1];
  }

  /** Looks up a code such as `EPSG:2154`, a PROJ string or WKT. `stated` is how `file` names it. */
  static async of(definition: string, stated: string, file: string): Promise<CoordinateSystem> {
    const place = { file, value: stated, remedy: CRS_REMEDY };
    const unknown = new InputError("is in a coordinate system that is not known", place);
    if (definition.length > MAX_DEFINITION_CHARS || !/^(EPSG|ESRI|IGNF):\w+$|^\+|^\w+ ?\[/i.test(definition))
      throw unknown;
    const gdal = await Gdal.load();
    const wkt = orThrow(unknown, () => wktOf(gdal, definition));
    if (!/GEOGCR?S\[/.test(wkt)) throw unknown;
    return new CoordinateSystem(gdal, definition, wkt, unknown);
  }

  /** Converts points to WGS 84 longitudes and latitudes, which are not finite for a point that has none. */
  toLonLat(points: Points): Points {
    const placed = orThrow(this.unknown, () => transform(this.gdal, this.definition, points));
    if (/\+nadgrids=[^@]|PROJ4_GRIDS/.test(this.definition) && !placed?.x.some(Number.isFinite)) {
      throw new InputError("is on a datum that needs a grid file", this.unknown.place);
    }
    if (!placed) throw this.unknown;
    return placed;
  }

  /**
   * Whether PROJ knows no shift from an old datum at some of these points. It then goes on without one, and says
   * nothing, so the sign is that it places them just as it would on a nameless datum.
   */
  lacksShift(points: Points): boolean {
    const radiusM = Number(/(?:SPHEROID|ELLIPSOID)\["[^"]*",([\d.]+)/.exec(this.wkt)?.[1]);
    if (Math.abs(radiusM - MODERN_RADIUS_M) <= 0.5) return false;
    const nameless = this.wkt
      .replace(/,(AUTHORITY|TOWGS84|EXTENSION)\[[^\]]*\]/g, "")
      .replace(/(PROJCS|GEOGCS|DATUM)\["[^"]*"/g, '$1["unknown"');
    const { x, y } = this.toLonLat(points);
    const unshifted = orThrow(this.unknown, () => transform(this.gdal, nameless, points));
    return x.some(
      (lon, at) => unshifted && Math.hypot(lon - unshifted.x[at], y[at] - unshifted.y[at]) < SAME_POINT_DEG,
    );
  }
}

function orThrow<Result>(error: InputError, call: () => Result): Result {
  try {
    return call();
  } catch (cause) {
    throw cause instanceof GdalCrash ? error : cause;
  }
}

/** Calls `use` with GDAL's handle of a coordinate system; undefined where GDAL cannot read the definition. */
function withSystem<Result>(gdal: Gdal, definition: string, use: (system: number) => Result): Result | undefined {
  const system = gdal.call("OSRNewSpatialReference", 0);
  const isRead = gdal.call("OSRSetFromUserInput", system, definition) === 0;
  gdal.call("OSRSetAxisMappingStrategy", system, TRADITIONAL_AXIS_ORDER);
  const result = isRead ? use(system) : undefined;
  gdal.call("OSRDestroySpatialReference", system);
  return result;
}

/** A definition as WKT; empty where GDAL cannot read it. */
function wktOf(gdal: Gdal, definition: string): string {
  const wkt = withSystem(gdal, definition, (system) => {
    const slot = gdal.copyIn(Uint32Array.of(0));
    gdal.call("OSRExportToWkt", system, slot);
    const [address] = new Uint32Array(gdal.moveOut(slot, Uint32Array.BYTES_PER_ELEMENT));
    const text = gdal.textAt(address);
    gdal.free(address);
    return text;
  });
  return wkt ?? "";
}

function transform(gdal: Gdal, definition: string, { x, y }: Points): Points | undefined {
  const transformation = withSystem(gdal, definition, (from) =>
    withSystem(gdal, "EPSG:4326", (to) => gdal.call("OCTNewCoordinateTransformation", from, to)),
  );
  if (!transformation) return undefined;
  const [xAt, yAt] = [gdal.copyIn(x), gdal.copyIn(y)];
  gdal.call("OCTTransform", transformation, x.length, xAt, yAt, 0);
  gdal.call("OCTDestroyCoordinateTransformation", transformation);
  return { x: new Float64Array(gdal.moveOut(xAt, x.byteLength)), y: new Float64Array(gdal.moveOut(yAt, y.byteLength)) };
}
