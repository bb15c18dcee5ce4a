// Shows the rows that are in sight, of however many there are, as an ARIA tree or grid.

import { element, fill, oncePerFrame } from "../base/dom";
import type { Selection } from "../base/selection";
import type { Row, Rows } from "./rows";

/** As --row in the style sheet. */
const ROW_HEIGHT = 26;
/** Browsers lay out nothing much taller, so a longer list scrolls by more than a pixel a pixel. */
const TALLEST = 8_000_000;
const DEEPEST_INDENT = 12;

interface Shown {
  element: HTMLElement;
  entry?: unknown;
}

const clamp = (value: number, most: number): number => Math.max(Math.min(value, most), 0);

export class List {
  readonly update = oncePerFrame(() => this.draw());
  onSelect = (_selection: Selection): void => {};
  onActivate = (): void => {};
  private readonly window = element("div.window");
  private readonly runway = element("div", this.window);
  private readonly shown = new Map<number, Shown>();
  private rows: Rows = { count: 0, at: () => ({}) as Row };
  /** The first row in sight, with a fraction; and the scroll position that stands for it. */
  private top = 0;
  private scrollTop = 0;
  private current: number | undefined;
  /** Whether the current row was chosen before it had arrived. */
  private awaited = false;

  constructor(
    private readonly box: HTMLElement,
    private readonly role: "treeitem" | "row",
  ) {
    box.append(this.runway);
    box.addEventListener("scroll", this.update);
    box.addEventListener("mousedown", (event) => this.press(event));
    box.addEventListener("keydown", (event) => this.key(event));
    new ResizeObserver(this.update).observe(box);
  }

  show(rows: Rows): void {
    this.rows = rows;
    this.box.scrollTop = this.scrollTop = this.top = 0;
    this.shown.clear();
    this.window.replaceChildren();
    this.deselect();
  }

  deselect(): void {
    this.current = undefined;
    this.update();
  }

  /** Shows a row as the selected one, and brings it into sight. */
  mark(index: number, centered = false): void {
    if (index < this.top || index + 1 > this.top + this.inSight) {
      const nearest = index < this.top ? index : index + 1 - this.inSight;
      this.top = centered ? index - this.inSight / 2 : nearest;
    }
    this.current = index;
    this.awaited = false;
    this.update();
  }

  private choose(index: number): void {
    if (this.rows.count === 0) return;
    this.mark(clamp(index, this.rows.count - 1));
    this.awaited = true;
    this.report();
  }

  get inSight(): number {
    return this.box.clientHeight / ROW_HEIGHT;
  }

  /** Keeps the selection on its row when rows come or go after `row`. */
  shift(row: number, added: number): void {
    this.update();
    if (this.current === undefined || this.current <= row) return;
    if (this.current + added <= row) this.choose(row);
    else this.current += added;
  }

  private report(): void {
    if (!this.awaited || this.current === undefined || this.current >= this.rows.count) return;
    const { selection } = this.rows.at(this.current);
    this.awaited = !selection;
    if (selection) this.onSelect(selection);
  }

  private toggle(index: number): void {
    this.rows.toggle?.(index);
  }

  private press(event: MouseEvent): void {
    const target = event.target as HTMLElement;
    const row = target.closest<HTMLElement>("[data-index]");
    if (!row || event.button !== 0) return;
    const index = Number(row.dataset.index);
    const { expanded } = this.rows.at(index);
    if (target.matches(".twisty") && expanded !== undefined) {
      this.toggle(index);
    } else if (event.detail === 2) {
      this.onActivate();
    } else {
      if (expanded === false || index === this.current) this.toggle(index);
      this.choose(index);
    }
  }

  private key(event: KeyboardEvent): void {
    if (event.altKey || event.ctrlKey || event.metaKey) return;
    const at = this.current ?? Math.ceil(this.top) - 1;
    const chosen = this.current !== undefined && at < this.rows.count;
    const expanded = chosen ? this.rows.at(at).expanded : undefined;
    const page = Math.max(Math.floor(this.inSight) - 1, 1);
    const actions: Record<string, () => void> = {
      ArrowDown: () => this.choose(at + 1),
      ArrowUp: () => this.choose(at - 1),
      PageDown: () => this.choose(at + page),
      PageUp: () => this.choose(at - page),
      Home: () => this.choose(0),
      End: () => this.choose(this.rows.count),
      ArrowRight: () =>
        expanded === false ? this.toggle(at) : this.choose(expanded || !chosen ? at + 1 : at),
      ArrowLeft: () =>
        expanded ? this.toggle(at) : chosen && this.choose(this.rows.parentOf?.(at) ?? at),
      " ": () => expanded !== undefined && this.toggle(at),
      Enter: () => this.onActivate(),
    };
    const action = actions[event.key];
    if (!action) return;
    event.preventDefault();
    action();
  }

  /** Follows the scroll bar if the user has moved it, and else moves it to follow the rows. */
  private scroll(): void {
    const { box } = this;
    const moved = box.scrollTop !== this.scrollTop;
    const height = Math.min(this.rows.count * ROW_HEIGHT, TALLEST);
    this.runway.style.height = `${height}px`;
    const range = Math.max(height - box.clientHeight, 1);
    const lastTop = Math.max(this.rows.count - this.inSight, 0);
    this.top = clamp(moved ? (box.scrollTop / range) * lastTop : this.top, lastTop);
    if (!moved) box.scrollTop = Math.round((this.top / (lastTop || 1)) * range);
    this.scrollTop = box.scrollTop;
    this.window.style.height = `${Math.min(box.clientHeight, height)}px`;
  }

  private draw(): void {
    this.scroll();
    const first = Math.floor(this.top);
    const end = Math.min(Math.ceil(this.top + this.inSight), this.rows.count);
    for (const [index, shown] of this.shown) {
      if (index >= first && index < end) continue;
      shown.element.remove();
      this.shown.delete(index);
    }
    for (let index = end - 1; index >= first; index--) this.drawRow(index);
    const active = this.shown.get(this.current ?? -1)?.element.id;
    if (active) this.box.setAttribute("aria-activedescendant", active);
    else this.box.removeAttribute("aria-activedescendant");
    this.report();
  }

  private drawRow(index: number): void {
    const row = this.rows.at(index);
    const isTree = this.role === "treeitem";
    let shown = this.shown.get(index);
    if (!shown) {
      const about = { id: `${this.box.id}-${index}`, role: this.role };
      shown = { element: Object.assign(element(isTree ? "div.row" : "div.line"), about) };
      shown.element.dataset.index = String(index);
      this.window.insertBefore(shown.element, this.shown.get(index + 1)?.element ?? null);
      this.shown.set(index, shown);
    }
    if (shown.entry !== row.entry)
      fill(shown.element, [isTree && element("span.twisty"), ...row.cells()]);
    shown.entry = row.entry;
    shown.element.style.top = `${Math.round((index - this.top) * ROW_HEIGHT)}px`;
    shown.element.style.setProperty("--depth", String(Math.min(row.depth, DEEPEST_INDENT)));
    const inTree = {
      ariaLevel: row.depth + 1,
      ariaPosInSet: row.position + 1,
      ariaSetSize: row.siblings,
      ariaExpanded: row.expanded ?? null,
    };
    Object.assign(shown.element, isTree ? inTree : { ariaRowIndex: index + 2 });
    shown.element.ariaSelected = String(index === this.current);
  }
}
