// Text reaches the page only through these functions and `textContent`, never as markup.

import { oneLine, reason } from "./words";

type Child = Node | string | undefined | false;

/** `tag.class.class` */
type Selector<K extends string> = K | `${K}.${string}`;

export function element<K extends keyof HTMLElementTagNameMap>(
  selector: Selector<K>,
  ...children: Child[]
): HTMLElementTagNameMap[K] {
  const [tag, ...classes] = selector.split(".");
  const made = document.createElement(tag as K);
  if (classes.length > 0) made.className = classes.join(" ");
  fill(made, children);
  return made;
}

export function fill(parent: Element, children: Child[]): void {
  parent.replaceChildren(...children.filter((child): child is Node | string => Boolean(child)));
}

export function byId<T extends HTMLElement = HTMLElement>(id: string): T {
  const found = document.getElementById(id);
  if (!found) throw new Error(`the page has no #${id}`);
  return found as T;
}

export function link(text: string, href: string): HTMLAnchorElement {
  return Object.assign(element("a", text), { href });
}

export function button(text: string, action: (event: MouseEvent) => void): HTMLButtonElement {
  return Object.assign(element("button", text), { type: "button", onclick: action });
}

export function swatch(color: string): HTMLElement {
  const made = element("span.swatch");
  made.style.setProperty("--color", color);
  return made;
}

export function problem(error: unknown): HTMLElement {
  return element("span.problem", oneLine(reason(error), 1000));
}

export type Fact = [name: string, value: Node | string | null | undefined, hint?: string];

export function facts(rows: Fact[]): HTMLElement {
  const cells = rows
    .filter(([, value]) => Boolean(value))
    .flatMap(([name, value, hint]) => [
      element("dt", oneLine(name), hint && element("small", oneLine(hint))),
      element("dd", typeof value === "string" ? oneLine(value, 1000) : (value ?? "")),
    ]);
  return element("dl", ...cells);
}

export const nextFrame = (): Promise<number> => new Promise(requestAnimationFrame);
export const nextTask = (pause = 0): Promise<void> =>
  new Promise((done) => setTimeout(done, pause));

/** Runs `action` before the next paint, once however often the result is called. */
export function oncePerFrame(action: () => void): () => void {
  let waiting = false;
  return () => {
    if (waiting) return;
    waiting = true;
    requestAnimationFrame(() => {
      waiting = false;
      action();
    });
  };
}

/** Keys that work wherever the focus is, except in a field or the help. */
export function addShortcuts(actions: Record<string, () => void>, active = () => true): void {
  addEventListener("keydown", (event) => {
    const busy = (event.target as Element).closest("input, select, dialog");
    const action = actions[event.key] ?? actions[event.key.toLowerCase()];
    if (!action || !active() || busy || event.altKey || event.ctrlKey || event.metaKey) return;
    event.preventDefault();
    action();
  });
}
