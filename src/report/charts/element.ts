const SVG_NS = "http://www.w3.org/2000/svg";

/**
 * This is only as much of an SVG element as Plot and d3 use. Every run draws some twenty charts, and a whole
 * DOM such as linkedom's adds 0.15 s of CPU to that.
 */
export class ChartElement {
  readonly namespaceURI = SVG_NS;
  readonly attributes = new Map<string, string>();
  childNodes: (ChartElement | string)[] = [];
  parentNode: ChartElement | null = null;

  constructor(readonly localName: string) {}

  get ownerDocument(): typeof chartDocument {
    return chartDocument;
  }

  set textContent(text: unknown) {
    this.childNodes = text === "" ? [] : [String(text)];
  }

  setAttribute(name: string, value: unknown): void {
    this.attributes.set(name, String(value));
  }

  getAttribute(name: string): string | null {
    return this.attributes.get(name) ?? null;
  }

  hasAttribute(name: string): boolean {
    return this.attributes.has(name);
  }

  removeAttribute(name: string): void {
    this.attributes.delete(name);
  }

  appendChild<Child extends ChartElement | string>(child: Child): Child {
    return this.insertBefore(child, null);
  }

  insertBefore<Child extends ChartElement | string>(child: Child, next: ChartElement | null): Child {
    if (child instanceof ChartElement) {
      child.parentNode?.removeChild(child);
      child.parentNode = this;
    }
    if (next) this.childNodes.splice(this.childNodes.indexOf(next), 0, child);
    else this.childNodes.push(child);
    return child;
  }

  removeChild(child: ChartElement): void {
    this.childNodes.splice(this.childNodes.indexOf(child), 1);
    child.parentNode = null;
  }
}

/** Plot takes this as its `document` option. */
export const chartDocument = {
  get documentElement(): ChartElement {
    return new ChartElement("svg");
  },
  createElementNS: (_namespace: string, name: string): ChartElement => new ChartElement(name),
  createTextNode: (text: unknown): string => String(text),
};
