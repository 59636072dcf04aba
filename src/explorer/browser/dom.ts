/** Creates an element. Children that are strings become text nodes, so users' text is never markup. */
export function element<Tag extends keyof HTMLElementTagNameMap>(
  tag: Tag,
  properties: Partial<HTMLElementTagNameMap[Tag]> = {},
  ...children: (Node | string)[]
): HTMLElementTagNameMap[Tag] {
  const node = Object.assign(document.createElement(tag), properties);
  node.append(...children);
  return node;
}

export function byId<Kind extends HTMLElement = HTMLButtonElement>(id: string): Kind {
  return document.getElementById(id) as Kind;
}

export function note(text: string): HTMLElement {
  return element("p", { className: "note" }, text);
}

/** A labelled drop-down list. An `undefined` item reads "none". */
export function chooser<Item extends { name: string } | undefined>(
  label: string,
  items: readonly Item[],
  chosen: Item,
  choose: (item: Item) => void,
): HTMLElement {
  const options = items.map((item) => element("option", { selected: item === chosen }, item?.name ?? "none"));
  const select = element(
    "select",
    { ariaLabel: label, onchange: () => choose(items[select.selectedIndex]) },
    ...options,
  );
  return element("label", {}, label, select);
}

export const countText = new Intl.NumberFormat("en").format;
