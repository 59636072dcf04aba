import { InputError } from "../../../domain/errors.js";
import { compareText } from "../../../domain/order.js";
import type { FileWarnings } from "../../files/warnings.js";
import { partsOf } from "../geojson.js";
import type { Feature, Layer, Selection } from "../layer.js";
import { checkVertexCount } from "../limits.js";
import { Dataset, type Driver, type GeoJsonFeature, type LayerInfo } from "./dataset.js";
import { Gdal, GdalCrash } from "./engine.js";

/** Files as GDAL is to see them, under names of ours: a user's file name never reaches it. */
export interface GdalInput {
  driver: Driver;
  /** The bytes of each file, by name. The first is the one to open; a File Geodatabase is opened as their folder. */
  files: Record<string, Uint8Array>;
  options?: string[];
  /** The format has one layer, which has no name but the file's. */
  isOneLayer?: boolean;
  /** Called with the count of each layer's features before they are read. */
  checkCount?(features: number): void;
}

const FOLDER = "/input/lines.gdb";

export function damagedFile(file: string, cause?: string): InputError {
  const value = cause?.replaceAll(`${FOLDER}/`, "");
  return new InputError("is damaged or cut short", { file, value, remedy: "Copy or export it again." });
}

/** The layers that have a geometry, by name. Those of points or areas, and those not selected, are only counted. */
export async function readGdalLayers(input: GdalInput, selection: Selection, warnings: FileWarnings): Promise<Layer[]> {
  const gdal = await Gdal.load();
  const { driver, files, options = [] } = input;
  const path = driver === "OpenFileGDB" ? FOLDER : `${FOLDER}/${Object.keys(files)[0]}`;
  try {
    return gdal.withFiles(FOLDER, files, () => {
      const fallbackCrs = driver === "MapInfo File" ? systemWithOwnShift(gdal, path) : undefined;
      gdal.takeError();
      const dataset = Dataset.open(gdal, path, driver, options);
      if (!dataset) throw damagedFile(warnings.file, gdal.takeError());
      try {
        return new LayerReader(gdal, dataset, input, selection, warnings)
          .readAll()
          .map((layer) => ({ ...layer, fallbackCrs }));
      } finally {
        dataset.close();
      }
    });
  } catch (error) {
    throw error instanceof GdalCrash || error instanceof SyntaxError ? damagedFile(warnings.file) : error;
  }
}

/** A MapInfo file's system with MapInfo's own shift of its datum. It is coarser than PROJ's, so GDAL leaves it out. */
function systemWithOwnShift(gdal: Gdal, path: string): string | undefined {
  gdal.call("CPLSetConfigOption", "MITAB_SET_TOWGS84_ON_KNOWN_DATUM", "YES");
  const dataset = Dataset.open(gdal, path, "MapInfo File", []);
  const wkt = dataset?.coordinateSystem();
  dataset?.close();
  gdal.call("CPLSetConfigOption", "MITAB_SET_TOWGS84_ON_KNOWN_DATUM", 0);
  return wkt;
}

class LayerReader {
  private vertices = 0;

  constructor(
    private readonly gdal: Gdal,
    private readonly dataset: Dataset,
    private readonly input: GdalInput,
    private readonly selection: Selection,
    private readonly warnings: FileWarnings,
  ) {}

  /** Reads every stored layer. Views are skipped, since a view is a program that may never end. */
  readAll(): Layer[] {
    const { gdal, dataset, warnings } = this;
    const views = this.input.driver === "GPKG" ? dataset.viewNames() : [];
    const layers: Layer[] = [];
    const described = dataset.layers();
    if (!described) throw damagedFile(warnings.file, gdal.takeError());
    for (const info of described.sort((a, b) => compareText(a.name, b.name))) {
      const { name } = info;
      if (views.includes(name.toLowerCase())) {
        warnings.add("a layer is not a stored table, and is left out", { value: name, remedy: "Export it as one." });
      } else if (info.geometryFields.length > 0) layers.push(this.read(info));
    }
    const error = gdal.takeError();
    if (error !== undefined) {
      if (layers.every(({ features }) => features.length === 0)) throw damagedFile(warnings.file, error);
      const { value, remedy } = damagedFile(warnings.file, error).place;
      warnings.add("could be read only in part, so lines may be missing", { value, remedy });
    }
    return layers;
  }

  private read(info: LayerInfo): Layer {
    const { file } = this.warnings;
    const { name: ownName, geometryFields, fields } = info;
    const featureCount = this.dataset.countFeatures(info);
    const name = this.input.isOneLayer ? undefined : ownName;
    this.input.checkCount?.(featureCount);
    const isMapInfo = this.input.driver === "MapInfo File";
    const wkt = isMapInfo ? this.dataset.coordinateSystem() : geometryFields[0].coordinateSystem?.wkt;
    const layer: Layer = { name, features: [], crs: statedSystem(wkt) };
    const attributeNames = fields.map((field) => field.name);
    if (/point|polygon|surface/i.test(geometryFields[0].type)) return { ...layer, unread: featureCount };
    if (!this.selection.wantsLayer(name, attributeNames)) return { ...layer, unread: featureCount, unselected: true };

    const bounds = layer.crs === undefined ? undefined : this.selection.bounds;
    const isWhole = this.dataset.eachFeature(ownName, bounds, (feature) => {
      const parts = partsOf(feature.geometry);
      for (const part of parts ?? []) checkVertexCount(file, (this.vertices += part.x.length));
      const key = this.keyOf(name, feature, layer.features.length);
      layer.features.push({ place: { key }, attributes: attributesOf(feature, info), parts });
    });
    // The count of a shapefile or a MapInfo table includes the rows that were deleted.
    const isCounted = !bounds && !isMapInfo && this.input.driver !== "ESRI Shapefile";
    if (!isWhole || (isCounted && layer.features.length < featureCount)) {
      throw damagedFile(file, this.gdal.takeError());
    }
    return layer;
  }

  private keyOf(layerName: string | undefined, { id }: GeoJsonFeature, index: number): string {
    if (this.input.driver === "ESRI Shapefile") return `shape ${(id ?? index) + 1}`;
    return layerName === undefined ? `feature ${index + 1}` : `${layerName}, row ${index + 1}`;
  }
}

/** GDAL has names of its own for a system that a file leaves unstated. */
function statedSystem(wkt: string | undefined): string | undefined {
  return wkt && !/^(ENGCRS|\w+\["Undefined)/.test(wkt) ? wkt : undefined;
}

/**
 * A feature's attributes, with the table's key among them and codes replaced by their meanings. A `.dbf` writes a null
 * as asterisks.
 */
function attributesOf(
  { id, properties }: GeoJsonFeature,
  { fidColumnName, meanings }: LayerInfo,
): Feature["attributes"] {
  const attributes = { ...(fidColumnName && { [fidColumnName]: id }), ...properties };
  for (const [name, value] of Object.entries(properties)) {
    const codes = meanings.get(name);
    if (codes && Object.hasOwn(codes, String(value))) attributes[name] = codes[String(value)] ?? value;
    else if (typeof value === "string" && /^\*+$/.test(value)) attributes[name] = null;
  }
  return attributes;
}
