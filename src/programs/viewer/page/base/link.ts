// What the page shows, kept after the # of its address, so that a reload or a shared link shows the
// same. Each panel reads its own keys when it starts, and writes them when they change.

const PAUSE_MS = 200;

const state = new URLSearchParams(location.hash.slice(1));
let timer = 0;

function write(): void {
  const text = state.toString().replace(/%2C|%3A/g, decodeURIComponent);
  history.replaceState(null, "", text ? `#${text}` : location.pathname + location.search);
}

function put(key: string, values: (string | false | undefined)[]): void {
  state.delete(key);
  for (const value of values) if (value) state.append(key, value);
  clearTimeout(timer);
}

export const recall = (key: string): string | undefined => state.get(key) ?? undefined;
export const recallAll = (key: string): string[] => state.getAll(key);

/** Nothing unless there are `count` of them. */
export function recallNumbers(key: string, count: number): number[] | undefined {
  const numbers = recall(key)?.split(",").map(Number);
  const sound = numbers?.length === count && numbers.every((each) => Math.abs(each) < 1e20);
  return sound ? numbers : undefined;
}

export function remember(key: string, ...values: (string | false | undefined)[]): void {
  if (values.filter(Boolean).join("\n") === recallAll(key).join("\n")) return;
  put(key, values);
  write();
}

/** For what changes with every frame: browsers limit how often the address may. */
export function rememberSoon(key: string, value: string | false | undefined): void {
  put(key, [value]);
  timer = setTimeout(write, PAUSE_MS);
}

// Only the user can cause this, by pasting a link into the same tab.
addEventListener("hashchange", () => location.reload());
