// Tells when a page has done all that an action set off. A test that looks sooner passes only while
// the server and the graphics card are quick.

/**
 * Runs in the page before its own scripts, and counts in `window.waiting` the replies and fences
 * that it waits for. Each reply is held back for up to `lag` ms.
 */
export function countWaiting(lag) {
  window.waiting = 0;
  const change = (owner, name, changed) => {
    const real = owner[name];
    owner[name] = function (...args) {
      return changed(real.apply(this, args));
    };
  };
  const counted = (promise) => {
    window.waiting++;
    return promise.finally(() => window.waiting--);
  };
  const pause = () => new Promise((done) => setTimeout(done, Math.random() * lag));
  change(window, "fetch", (reply) => counted(lag ? reply.finally(pause) : reply));
  for (const name of ["text", "json", "arrayBuffer"]) change(Response.prototype, name, counted);
  change(ReadableStreamBYOBReader.prototype, "read", counted);
  change(WebGL2RenderingContext.prototype, "fenceSync", (fence) => {
    window.waiting++;
    return fence;
  });
  change(WebGL2RenderingContext.prototype, "deleteSync", () => window.waiting--);
}

/** Runs in the page. What has arrived is drawn in the next frame, which may ask for more. */
export async function untilQuiet(patience) {
  const isBusy = () => window.waiting > 0 || document.querySelector('#canvas[aria-busy="true"]');
  const end = performance.now() + patience;
  for (let wasBusy = true; wasBusy || isBusy(); ) {
    if (performance.now() > end) throw new Error(`still busy, with ${window.waiting} to wait for`);
    wasBusy = isBusy();
    await new Promise((done) => requestAnimationFrame(() => setTimeout(done)));
  }
}
