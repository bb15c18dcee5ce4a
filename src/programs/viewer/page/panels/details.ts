// The right panel: all that is known of the selection, or else of the asset.

import type { Api, Attributes, Datum, Group, Info, Item, Matching, Place, View } from "../base/api";
import type { ChunkLabels } from "../base/chunks";
import { button, byId, element, type Fact, facts, fill, link, problem, swatch } from "../base/dom";
import { isContainer } from "../base/json";
import type { Selection } from "../base/selection";
import * as words from "../base/words";

const LONGEST_TEXT = 20_000;
const LONGEST_FETCHED = 1 << 20;
const MOST_ATTRIBUTES = 200;

const COUNTS = {
  chunks: "Chunks",
  nodes: "Nodes",
  items: "Items",
  attributes: "Attribute sets",
  accessors: "Accessors",
  bufferViews: "Buffer views",
};

type Content = Node | string | undefined;

function section(title: string, ...content: Content[]): HTMLElement {
  return element("section", element("h3", title), ...content);
}

function heading(kind: string, title: string): HTMLElement {
  return element("header", element("small", kind), element("h2", words.oneLine(title)));
}

function text(value: unknown): HTMLElement {
  const whole = words.valueText(value, "");
  const rest = whole.length - LONGEST_TEXT;
  const more = rest > 0 && element("span.muted", `… and ${words.counted(rest, "character")} more`);
  const indented = isContainer(value) && whole.includes("\n");
  return element(indented ? "pre.indented" : "pre", whole.slice(0, LONGEST_TEXT), more);
}

export class Details {
  private readonly box = byId("details");

  constructor(
    private readonly api: Api,
    private readonly chunks: ChunkLabels,
    private readonly info: Info,
  ) {}

  /** `below` is what a group and its branches hold. */
  show(selection: Selection | undefined, below?: Promise<Matching>): void {
    let content = this.asset();
    if (selection?.kind === "item") content = this.item(selection.item, selection.place);
    if (selection?.kind === "group") content = this.group(selection.group, below);
    if (selection?.kind === "items")
      content = [
        heading("Selection", words.counted(selection.items.length, "item")),
        facts([["Items", selection.items.join(", ")]]),
      ];
    if (selection?.kind === "view") content = this.view(selection.view);
    if (selection?.kind === "problem")
      content = [heading("Error", "This cannot be read"), element("p.problem", selection.message)];
    fill(this.box, content);
    this.box.scrollTop = 0;
  }

  /** A box that is filled once `content` has arrived. */
  private later(content: Promise<Content[]>): HTMLElement {
    const box = element("div.stack", element("span.muted", "Loading…"));
    content.then(
      (children) => fill(box, children),
      (error) => fill(box, [problem(error)]),
    );
    return box;
  }

  private asset(): Content[] {
    const { format, convertedFrom, version, generator, copyright, counts } = this.info;
    const numbers = Object.entries(COUNTS).map(
      ([key, name]): Fact => [name, words.grouped(counts[key] ?? 0)],
    );
    return [
      heading("Asset", this.api.path?.split("/").at(-1) ?? ""),
      facts(
        convertedFrom
          ? [["Format", `${convertedFrom}, shown as sdTF`]]
          : Object.entries({
              Format: format,
              Version: version,
              Generator: generator,
              Copyright: copyright,
            }),
      ),
      section("Contents", facts(numbers)),
      element("p.muted", "Select a row of the tree to see its value and attributes."),
      element("p.muted.if-flat", "This asset has no geometry to draw."),
    ];
  }

  private group(group: Group, below?: Promise<Matching>): Content[] {
    const count = ({ entries, damaged }: Matching): Content[] => [words.grouped(entries - damaged)];
    const kind = group.chunk === undefined ? `Node ${group.node}` : `Chunk ${group.chunk}`;
    return [
      heading(kind, words.groupLabel(group)),
      facts([
        ["Name", group.name === group.label ? undefined : group.name],
        ["Type", group.type],
        ["Branches", words.grouped(group.nodes ?? 0)],
        [
          "Items",
          below && group.nodes ? this.later(below.then(count)) : words.grouped(group.items ?? 0),
        ],
      ]),
      this.attributes(group.attributes),
    ];
  }

  private item(item: Item, place: Place): Content[] {
    const label = this.chunks.learn([place]).then(() => [this.chunks.get(place.chunk)]);
    return [
      heading(`Item ${item.item}`, words.itemName(item) ?? item.type ?? "No type"),
      facts([
        ["Type", item.type],
        ["Chunk", this.later(label)],
        ["Branch", words.branchLabel(place)],
        ["Position", words.grouped(place.position)],
      ]),
      section("Value", item.valueSize ? this.longValue(item, item.valueSize) : this.datum(item)),
      this.attributes(item.attributes),
    ];
  }

  private longValue(item: Item, bytes: number): Content {
    const load = (): HTMLElement =>
      this.later(this.api.get<Item>(`items/${item.item}`).then((whole) => [this.datum(whole)]));
    if (bytes <= LONGEST_FETCHED) return load();
    const ask = button(`Load ${words.size(bytes)} of JSON`, () => ask.replaceWith(load()));
    return ask;
  }

  private attributes(attributes: Attributes = {}): Content {
    const all = Object.entries(attributes);
    if (all.length === 0) return undefined;
    const rows = all
      .slice(0, MOST_ATTRIBUTES)
      .map(([name, datum]): Fact => [name, this.datum(datum), datum.type]);
    const rest = all.length - rows.length;
    const more = rest > 0 ? element("p.muted", `… and ${words.grouped(rest)} more`) : undefined;
    return section("Attributes", facts(rows), more);
  }

  private datum(datum: Datum): HTMLElement {
    const { value, accessor } = datum;
    const color = words.colorOf(datum);
    const shown = (value !== undefined || !accessor) && text(value ?? null);
    return element(
      "div.stack",
      color ? element("div.color", swatch(words.css(color)), shown) : shown,
      accessor?.id && element("pre", `id ${words.oneLine(accessor.id)}`),
      accessor && this.later(this.api.view(accessor.bufferView).then((view) => this.bytes(view))),
    );
  }

  private view(view: View): Content[] {
    return [
      heading(`Buffer view ${view.view}`, view.name || view.contentType || "Bytes"),
      facts([
        ["Type", view.contentType],
        ["Encoding", view.contentEncoding],
        ["Stored", words.counted(view.byteLength ?? 0, "byte")],
      ]),
      section("Content", element("div.stack", ...this.bytes(view))),
    ];
  }

  private bytes(view: View): Content[] {
    if (view.error) throw new Error(view.error.message);
    const url = this.api.viewUrl(view.view);
    const about = [view.contentType, words.size(view.byteLength ?? 0), view.contentEncoding];
    const download = link(`Download view ${view.view}`, `${url}?download`);
    return [
      view.contentType?.toLowerCase().startsWith("image/") ? this.image(view, url) : undefined,
      element("span.muted", words.oneLine(about.filter(Boolean).join(" · "))),
      Object.assign(download, { className: "button", download: "" }),
    ];
  }

  private image(view: View, src: string): HTMLElement {
    const image = element("img.preview");
    const onerror = (): void =>
      image.replaceWith(element("span.problem", "The browser cannot show this image."));
    return Object.assign(image, { alt: `The image in view ${view.view}`, src, onerror });
  }
}
