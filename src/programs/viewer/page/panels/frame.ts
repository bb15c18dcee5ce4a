// What surrounds every screen: the theme, the help, and which screen is shown.

import { byId } from "../base/dom";
import { oneLine } from "../base/words";

const THEME_KEY = "sdtf-theme";
const SCREENS = ["starting", "catalog", "workspace", "failure"] as const;
const NARROWEST = 200;
const SASH_STEP = 20;

export function showScreen(name: (typeof SCREENS)[number]): void {
  for (const screen of SCREENS) byId(screen).hidden = screen !== name;
}

export function fail(title: string, message: string): void {
  byId("failure-title").textContent = oneLine(title);
  byId("failure-message").textContent = oneLine(message, 2000);
  showScreen("failure");
}

/** A browser that is told to store nothing throws; the theme then lasts until the page is left. */
function storage(): Storage | undefined {
  try {
    return localStorage;
  } catch {
    return undefined;
  }
}

export function switchTheme(): void {
  const { dataset } = document.documentElement;
  const system = matchMedia("(prefers-color-scheme: dark)").matches ? "dark" : "light";
  dataset.theme = (dataset.theme ?? system) === "dark" ? "light" : "dark";
  if (dataset.theme === system) storage()?.removeItem(THEME_KEY);
  else storage()?.setItem(THEME_KEY, dataset.theme);
}

export function showHelp(): void {
  byId<HTMLDialogElement>("help").showModal();
  byId("close-help").focus();
}

/** Lets the edge between the tree and the scene be dragged, or moved with the arrow keys. */
function setUpSash(): void {
  const sash = byId("sash");
  const moveTo = (x: number): void => {
    const width = Math.max(Math.min(x, innerWidth / 2), NARROWEST);
    byId("workspace").style.setProperty("--dragged", `${width}px`);
    sash.ariaValueNow = String(Math.round((100 * width) / innerWidth));
  };
  sash.onpointerdown = (event) => sash.setPointerCapture(event.pointerId);
  sash.onpointermove = (event) => sash.hasPointerCapture(event.pointerId) && moveTo(event.x);
  sash.onkeydown = (event) => {
    const step = { ArrowLeft: -SASH_STEP, ArrowRight: SASH_STEP }[event.key];
    if (step) moveTo(byId("outline").offsetWidth + step);
  };
}

export function setUpFrame(): void {
  const theme = storage()?.getItem(THEME_KEY);
  if (theme) document.documentElement.dataset.theme = theme;
  byId("theme").onclick = switchTheme;
  byId("show-help").onclick = showHelp;
  byId("close-help").onclick = () => byId<HTMLDialogElement>("help").close();
  byId("retry").onclick = () => location.reload();
  setUpSash();
}
