import L from "leaflet";

const TILE_PX = 256;
/** A light grey. */
const FADED_PIXEL = new Uint32Array(Uint8Array.of(0xc4, 0xc9, 0xd0, 0xff).buffer)[0];

/** Up to millions of dots, drawn straight into the pixels of canvas tiles. A later row covers an earlier one. */
export class PointLayer extends L.GridLayer {
  readonly bounds = L.latLngBounds([]);
  /** The number of rows that have a position. */
  readonly count: number = 0;
  /** Each row's position in pixels at zoom 0; NaN where it has none. */
  private readonly xs: Float64Array;
  private readonly ys: Float64Array;
  private pixels: Uint32Array = new Uint32Array();
  /** The half-open range of rows that keep their colours and are drawn on top. The others are faded. */
  private focused: [number, number];

  constructor(
    private readonly lons: ArrayLike<number>,
    private readonly lats: ArrayLike<number>,
  ) {
    super({ maxZoom: 21 });
    this.focused = [0, lons.length];
    this.xs = new Float64Array(lons.length).fill(NaN);
    this.ys = new Float64Array(lons.length).fill(NaN);
    for (let row = 0; row < lons.length; row++) {
      if (!(Math.abs(lons[row]) <= 180 && Math.abs(lats[row]) <= 90)) continue;
      const position = L.latLng(lats[row], lons[row]);
      ({ x: this.xs[row], y: this.ys[row] } = L.CRS.EPSG3857.latLngToPoint(position, 0));
      this.bounds.extend(position);
      this.count++;
    }
  }

  /** `colourOf` gives a row's colour as `#rrggbb`. */
  paint(colourOf: (row: number) => string): void {
    const bytes = new DataView(new ArrayBuffer(4 * this.xs.length));
    this.xs.forEach((_, row) => bytes.setUint32(4 * row, parseInt(`${colourOf(row).slice(1)}ff`, 16)));
    this.pixels = new Uint32Array(bytes.buffer);
    this.redraw();
  }

  /** Fades all but the rows from `first` up to `end`. Gives their bounds, where any has a position. */
  focus(first: number, end: number): L.LatLngBounds | undefined {
    this.focused = [first, end];
    this.redraw();
    const bounds = L.latLngBounds([]);
    for (let row = first; row < end; row++)
      if (!Number.isNaN(this.xs[row])) bounds.extend(L.latLng(this.lats[row], this.lons[row]));
    return bounds.isValid() ? bounds : undefined;
  }

  /** The row of the dot nearest to a point, within `reachPx` at that zoom; or -1. Rows in focus are preferred. */
  rowNear(point: L.LatLng, zoom: number, reachPx: number): number {
    const { x, y } = L.CRS.EPSG3857.latLngToPoint(point.wrap(), 0);
    let nearest = -1;
    let least = (reachPx / 2 ** zoom) ** 2;
    for (const [first, end] of [this.focused, [0, this.xs.length]]) {
      for (let row = first; row < end; row++) {
        const squared = (this.xs[row] - x) ** 2 + (this.ys[row] - y) ** 2;
        if (squared <= least) [nearest, least] = [row, squared];
      }
      if (nearest >= 0) break;
    }
    return nearest;
  }

  protected override createTile({ x, y, z }: L.Coords): HTMLElement {
    const image = new ImageData(TILE_PX, TILE_PX);
    const target = new Uint32Array(image.data.buffer);
    const [first, end] = this.focused;
    const radius = end - first > 20_000 ? 1 : this.count > 500 ? 2 : this.count > 100 ? 3 : 6;
    const scale = 2 ** z;
    // Starting after the rows in focus, and going round, draws those last.
    for (let step = 0; step < this.pixels.length; step++) {
      const row = (end + step) % this.pixels.length;
      const pixel = row >= first && row < end ? this.pixels[row] : FADED_PIXEL;
      const left = Math.round(this.xs[row] * scale - x * TILE_PX);
      const top = Math.round(this.ys[row] * scale - y * TILE_PX);
      if (!(Math.min(left, top) >= -radius && Math.max(left, top) < TILE_PX + radius)) continue;
      for (let down = Math.max(top - radius, 0); down <= Math.min(top + radius, TILE_PX - 1); down++) {
        for (let across = Math.max(left - radius, 0); across <= Math.min(left + radius, TILE_PX - 1); across++) {
          if ((across - left) ** 2 + (down - top) ** 2 > radius * (radius + 1)) continue;
          target[down * TILE_PX + across] = pixel;
        }
      }
    }
    const tile = Object.assign(document.createElement("canvas"), { width: TILE_PX, height: TILE_PX });
    tile.getContext("2d")!.putImageData(image, 0, 0);
    return tile;
  }
}
