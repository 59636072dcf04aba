import type { Bounds } from "../../../domain/road.js";
import type { Gdal } from "./engine.js";

/** The only drivers that are ever used. Some of GDAL's others, such as VRT, open further files or run SQL. */
export type Driver = "ESRI Shapefile" | "GPKG" | "MapInfo File" | "FlatGeobuf" | "OpenFileGDB" | "GML" | "ESRIJSON";

/** A layer as `ogrinfo -json` describes it. */
export interface LayerInfo {
  name: string;
  index: number;
  fidColumnName?: string;
  fields: { name: string; domainName?: string }[];
  geometryFields: { type: string; coordinateSystem?: { wkt: string } | null }[];
  /** For each field whose values are codes, the meaning of each code. */
  meanings: Map<string, Record<string, string | null>>;
}

export interface GeoJsonFeature {
  id?: number;
  properties: Record<string, unknown>;
  geometry: unknown;
}

interface Info {
  layers: (Omit<LayerInfo, "index" | "meanings"> & { features?: GeoJsonFeature[] })[];
  domains?: Record<string, { codedValues?: Record<string, string | null> }>;
}

const OPEN_VECTOR = 0x04;
const OPEN_WITH_ERRORS = 0x40;

const SUMMARY = ["-so", "-nocount", "-noextent", "-nomd"];

/** Seventeen figures give back each coordinate to its last bit. */
const AS_GEOJSON = "-f GeoJSON -lco SIGNIFICANT_FIGURES=17 -dim XY -nlt CONVERT_TO_LINEAR -preserve_fid".split(" ");

/** A file that GDAL has open. */
export class Dataset {
  private constructor(
    private readonly gdal: Gdal,
    private readonly handle: number,
  ) {}

  static open(gdal: Gdal, path: string, driver: Driver, options: string[]): Dataset | undefined {
    const handle = gdal.call("GDALOpenEx", path, OPEN_VECTOR | OPEN_WITH_ERRORS, [driver], options, 0);
    return handle === 0 ? undefined : new Dataset(gdal, handle);
  }

  close(): void {
    this.gdal.call("GDALClose", this.handle);
  }

  /** The names of a GeoPackage's views, in lower case. */
  viewNames(): string[] {
    const sql = "SELECT name FROM sqlite_master WHERE type = 'view'";
    const rows = this.info(["-features", "-sql", sql])?.layers[0]?.features ?? [];
    return rows.map(({ properties }) => String(properties.name).toLowerCase());
  }

  /** Describes the layers. It reads no feature, so it runs no view. */
  layers(): LayerInfo[] | undefined {
    const info = this.info(SUMMARY);
    return info?.layers.map((layer, index) => {
      const meanings: LayerInfo["meanings"] = new Map();
      for (const { name, domainName } of layer.fields) {
        const codes = domainName === undefined ? undefined : info.domains?.[domainName]?.codedValues;
        if (codes) meanings.set(name, codes);
      }
      return { ...layer, index, meanings };
    });
  }

  countFeatures({ index }: LayerInfo): number {
    const layer = this.gdal.call("GDALDatasetGetLayer", this.handle, index);
    return Math.max(0, this.gdal.call("OGR_L_GetFeatureCount", layer, 1));
  }

  /**
   * Streams a layer's features in its own coordinates, with curves as short straight pieces, and tells whether GDAL
   * reached the end. `bounds` need a layer that states its coordinate system.
   */
  eachFeature(name: string, bounds: Bounds | undefined, visit: (feature: GeoJsonFeature) => void): boolean {
    const { gdal } = this;
    const faults: unknown[] = [];
    gdal.onOutput = (line) => {
      if (faults.length > 0 || !line.startsWith('{ "type": "Feature"')) return;
      // An exception must not pass through GDAL's frames.
      try {
        visit(JSON.parse(line.endsWith(",") ? line.slice(0, -1) : line));
      } catch (fault) {
        faults.push(fault);
      }
    };
    const box = bounds && [bounds.west, bounds.south, bounds.east, bounds.north].map(String);
    const filter = box ? ["-spat", ...box, "-spat_srs", "EPSG:4326"] : [];
    const options = gdal.call("GDALVectorTranslateOptionsNew", [...AS_GEOJSON, ...filter, ...layerArguments(name)], 0);
    const sources = gdal.copyIn(Uint32Array.of(this.handle));
    const output = options && gdal.call("GDALVectorTranslate", "/vsistdout/", 0, 1, sources, options, 0);
    if (output !== 0) gdal.call("GDALClose", output);
    gdal.call("GDALVectorTranslateOptionsFree", options);
    gdal.free(sources);
    gdal.onOutput = () => {};
    if (faults.length > 0) throw faults[0];
    return output !== 0;
  }

  /** The WKT of the coordinate system of a file with one layer. `layers` omits it for a MapInfo MIF. */
  coordinateSystem(): string | undefined {
    const text = this.infoText(["-al", ...SUMMARY]) ?? "";
    return /^Layer SRS WKT:\n(\w+\[.*(?:\n .*)*)/m.exec(text)?.[1];
  }

  private info(words: string[]): Info | undefined {
    const text = this.infoText(["-json", ...words]);
    return text === undefined ? undefined : JSON.parse(text);
  }

  private infoText(words: string[]): string | undefined {
    const { gdal } = this;
    const options = gdal.call("GDALVectorInfoOptionsNew", words, 0);
    const address = options && gdal.call("GDALVectorInfo", this.handle, options);
    gdal.call("GDALVectorInfoOptionsFree", options);
    if (address === 0) return undefined;
    const text = gdal.textAt(address);
    gdal.free(address);
    return text;
  }
}

/** GDAL would take a name that starts with a dash for an option, so such a layer is asked for in SQL. */
function layerArguments(name: string): string[] {
  return name.startsWith("-") ? ["-sql", `SELECT * FROM "${name.replaceAll('"', '""')}"`] : [name];
}
