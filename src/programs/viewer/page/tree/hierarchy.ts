// The tree of chunks, nodes and items as a list of rows. Only what is open takes memory, and a row
// is found by counting, so that a branch of two million items costs no more than one of ten.

import type { Api, Group, Item, Place, Query } from "../base/api";
import { element } from "../base/dom";
import { LONGEST_VALUE } from "../base/filter";
import type { Address } from "../base/selection";
import { PagedList } from "./paged";
import { contentOf, groupCells, itemCells, type Row, type Rows } from "./rows";

/** An open chunk or node; or the root, whose nodes are the chunks. Its items come first. */
interface Branch {
  parent?: Branch;
  index: number;
  depth: number;
  group: Group;
  items: PagedList<Item>;
  nodes: PagedList<Group>;
  /** By rising index. */
  open: Branch[];
  /** All that are below it. */
  rows: number;
}

/** A child of `branch`: an item if `offset` is below the number of its items, else a node. */
interface Location {
  branch: Branch;
  offset: number;
}

interface Listener {
  update: () => void;
  /** Rows were added after `row` or, if `added` is below 0, removed. */
  shift: (row: number, added: number) => void;
}

const itemCount = (branch: Branch): number => branch.group.items ?? 0;
const childCount = (group: Group): number => (group.items ?? 0) + (group.nodes ?? 0);
const openChild = (branch: Branch, index: number): Branch | undefined =>
  branch.open.find((child) => child.index === index);

/** The branches from the chunk down to this one. */
function lineage(branch: Branch): Branch[] {
  const found: Branch[] = [];
  for (let at = branch; at.parent; at = at.parent) found.push(at);
  return found.reverse();
}

function placeOf(branch: Branch, position: number): Place {
  const branches = lineage(branch);
  const [chunk = 0, ...trail] = branches.map((each) => each.index);
  return { chunk, trail, position, path: branches.map((each) => each.group.name ?? null) };
}

export class Hierarchy implements Rows {
  private readonly root: Branch;

  constructor(
    private readonly api: Api,
    chunks: number,
    private readonly listener: Listener,
  ) {
    this.root = this.branch({ nodes: chunks }, 0);
  }

  get count(): number {
    return this.root.rows;
  }

  at(row: number): Row {
    const { branch, offset } = this.locate(row);
    const standing = { depth: branch.depth, position: offset, siblings: childCount(branch.group) };
    if (offset < itemCount(branch)) {
      const content = contentOf(branch.items.peek(offset), (item) => ({
        cells: () => itemCells(this.api, item, element("span.position", String(offset))),
        selection: { kind: "item", item, place: placeOf(branch, offset) },
      }));
      return { ...standing, ...content };
    }
    const index = offset - itemCount(branch);
    let expanded: boolean | undefined;
    const content = contentOf(branch.nodes.peek(index), (group) => {
      if (childCount(group) > 0) expanded = openChild(branch, index) !== undefined;
      const address: Address = [...lineage(branch).map((each) => each.index), index];
      return { cells: () => groupCells(group), selection: { kind: "group", group, address } };
    });
    return { ...standing, ...content, expanded };
  }

  toggle(row: number): void {
    const { branch, offset } = this.locate(row);
    const { selection, expanded } = this.at(row);
    const index = offset - itemCount(branch);
    const child = openChild(branch, index);
    if (child) {
      branch.open.splice(branch.open.indexOf(child), 1);
      this.grow(child, -child.rows);
    } else if (expanded === false && selection?.kind === "group") {
      void this.openLoneNode(this.open(branch, index, selection.group));
    }
  }

  parentOf(row: number): number | undefined {
    const { parent, index } = this.locate(row).branch;
    return parent && this.rowOf({ branch: parent, offset: itemCount(parent) + index });
  }

  /** Opens the way to an item, and returns its row. */
  async reveal(place: Place): Promise<number> {
    const branch = await this.openWay([place.chunk, ...place.trail]);
    await branch.items.get(place.position);
    return this.rowOf({ branch, offset: place.position });
  }

  async revealGroup(address: Address): Promise<number> {
    return this.rowOf({ branch: await this.openWay(address), offset: 0 }) - 1;
  }

  /** Opens what fits in `rows`, a level at a time and the smallest first; and a lone child always. */
  async openFirstRows(rows: number): Promise<void> {
    for (let level = [this.root]; level.length > 0 && this.count < rows; ) {
      const children = level.flatMap((parent) =>
        Array.from({ length: parent.group.nodes ?? 0 }, async (_, index) => {
          const group = await parent.nodes.get(index);
          return { parent, index, group, size: childCount(group) };
        }),
      );
      level = [];
      for (const child of (await Promise.all(children)).sort((a, b) => a.size - b.size)) {
        const alone = this.count === child.parent.depth + 1;
        if (child.size === 0 || !(alone || this.count + child.size <= rows)) continue;
        level.push(this.open(child.parent, child.index, child.group));
      }
    }
  }

  private async openWay(address: Address): Promise<Branch> {
    let branch = this.root;
    for (const index of address) {
      if (index >= (branch.group.nodes ?? 0)) throw new Error("the tree has no such branch");
      branch = this.open(branch, index, await branch.nodes.get(index));
    }
    return branch;
  }

  private branch(group: Group, index: number, parent?: Branch): Branch {
    const { api } = this;
    const changed = this.listener.update;
    const route = group.chunk === undefined ? `nodes/${group.node}` : `chunks/${group.chunk}`;
    const items = (query: Query) =>
      api.page("items", `${route}/items`, [...query, ["maxValue", LONGEST_VALUE]]);
    const nodes = (query: Query) =>
      parent ? api.page("nodes", `${route}/nodes`, query) : api.page("chunks", "chunks", query);
    return {
      parent,
      index,
      group,
      depth: parent ? parent.depth + 1 : 0,
      items: new PagedList<Item>(items, changed),
      nodes: new PagedList(nodes, changed),
      open: [],
      rows: childCount(group),
    };
  }

  private open(parent: Branch, index: number, group: Group): Branch {
    const known = openChild(parent, index);
    if (known) return known;
    const child = this.branch(group, index, parent);
    parent.open.push(child);
    parent.open.sort((a, b) => a.index - b.index);
    this.grow(child, child.rows);
    return child;
  }

  /** Most of Grasshopper's chunks have one branch, which would take a second click. */
  private async openLoneNode(branch: Branch): Promise<void> {
    if (branch.group.nodes !== 1 || itemCount(branch) > 0) return;
    const group = await branch.nodes.get(0).catch(() => undefined);
    if (group) this.open(branch, 0, group);
  }

  /** Counts the rows that `child` has brought or taken, unless something above it has closed. */
  private grow(child: Branch, rows: number): void {
    for (let at = child; at.parent; at = at.parent) {
      if (at !== child && !at.parent.open.includes(at)) return;
      at.parent.rows += rows;
    }
    this.listener.shift(this.rowOf({ branch: child, offset: 0 }) - 1, rows);
  }

  private locate(row: number): Location {
    let [branch, offset] = [this.root, row];
    for (let next = 0; next < branch.open.length; next++) {
      const child = branch.open[next] as Branch;
      const own = itemCount(branch) + child.index;
      if (offset <= own) break;
      if (offset > own + child.rows) {
        offset -= child.rows;
      } else {
        [branch, offset, next] = [child, offset - own - 1, -1];
      }
    }
    return { branch, offset };
  }

  private rowOf({ branch, offset }: Location): number {
    let row = 0;
    for (;;) {
      const before = branch.open.filter((child) => itemCount(branch) + child.index < offset);
      row += before.reduce((sum, child) => sum + child.rows, offset);
      if (!branch.parent) return row;
      [branch, offset, row] = [branch.parent, itemCount(branch.parent) + branch.index, row + 1];
    }
  }
}
