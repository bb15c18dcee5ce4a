// The scene's panel: it loads the model, and links the tools to it.

import type { Api, Query } from "../base/api";
import { addShortcuts, byId } from "../base/dom";
import { recall, remember } from "../base/link";
import type { Mask } from "../base/selection";
import { grouped, reason, size } from "../base/words";
import type { Card } from "../gpu/card";
import { Loader, MOST_BYTES } from "../scene/loader";
import type { Model } from "../scene/model";
import { Stage } from "../scene/stage";
import { Hiding } from "./hiding";
import { Legend } from "./legend";
import { addFailure, showAxes, showDrawn, showLoading, showOmissions } from "./report";
import { Ruler } from "./ruler";
import { Section } from "./section";
import { Steering } from "./steering";

const CLICK_PIXELS = 4;
const REPORT_MS = 250;

export class Viewport {
  /** Without an item, the click met nothing. `adds` says that Shift or Ctrl was held. */
  onPick = (_item: number | undefined, _adds: boolean): void => {};
  readonly legend: Legend;
  readonly steering: Steering;
  private readonly stage: Stage;
  private readonly section: Section;
  private readonly hiding: Hiding;
  private readonly ruler = new Ruler();
  private readonly firstPicture: Promise<void>;

  constructor(
    private readonly api: Api,
    private readonly card: Card,
    readonly model: Model,
    /** Names the selection, if there is one, for the server. */
    private readonly chosen: () => Query | undefined,
  ) {
    this.stage = new Stage(card, model);
    this.stage.painter.loading = true;
    this.firstPicture = new Promise((shown) => {
      this.stage.onDraw = (toScreen) => {
        showAxes(this.stage.camera.eye.quaternion);
        this.ruler.draw(toScreen);
        shown();
      };
    });
    this.steering = new Steering(this.stage, model);
    this.hiding = new Hiding(model);
    this.section = new Section(model.bounds);
    this.section.onChange = () => this.redraw();
    this.legend = new Legend(api, model);
    this.legend.onColors = (colorOf, own) => {
      model.colorOf = colorOf;
      this.stage.ownColors = own;
      this.update();
    };
    this.stage.xRay = recall("xray") === "1";
    this.stage.edges = recall("edges") !== "0";
    this.listenToPointer();
    this.listenToButtons();
    card.canvas.addEventListener("webglcontextlost", () =>
      addFailure("The graphics card has dropped the scene; reload the page."),
    );
  }

  /** Returns whether there was anything that is, or should have been, drawn. */
  async load(): Promise<boolean> {
    const { model, stage } = this;
    const count = model.items.length;
    let due = 0;
    const loader = new Loader(this.api, this.card.gl, model, () => {
      if (performance.now() < due) return;
      due = performance.now() + REPORT_MS;
      showLoading(loader.done, count);
      if (stage.painter.isRested || model.counts.drawn === 0) this.update(true);
    });
    showLoading(0, count);
    const steps = [
      this.legend.paint(),
      this.hiding.restore(this.api),
      loader.load(this.firstPicture),
    ];
    const failures = (await Promise.allSettled(steps)).filter((it) => it.status === "rejected");
    for (const it of failures) addFailure(`The scene is incomplete: ${reason(it.reason)}.`);
    if (failures.length === 0 && loader.done < count) {
      addFailure(`The scene stops at ${size(MOST_BYTES)}; 'sdtf convert' can cut out a part.`);
    }
    stage.painter.loading = false;
    if (recall("xray") === undefined) stage.xRay = model.hasNestedSolids;
    this.update(true);
    const omissions = [...loader.omissions.values()].sort((a, b) => a.item - b.item);
    showOmissions(omissions, (item) => this.onPick(item, false));
    return model.batches.length + loader.omissions.size + failures.length > 0;
  }

  filter(passes: Mask | undefined): void {
    this.model.passes = passes;
    this.update(true);
  }

  select(mask?: Mask): void {
    if (!mask && !this.model.selected) return;
    this.model.selected = mask;
    this.update();
  }

  /** With `follows`, so does the camera, unless the user has moved it. */
  private update(follows = false): void {
    this.stage.update();
    if (follows) this.steering.follow();
    const { drawn, hidden, selected, strays } = this.model.counts;
    if (!this.stage.painter.loading) showDrawn(drawn - hidden, strays);
    byId("unhide").hidden = hidden === 0;
    byId("unhide").textContent = `Show ${grouped(hidden)} hidden`;
    byId("scene-actions").hidden = selected === 0;
    this.section.show();
    this.redraw();
  }

  private redraw(): void {
    const { stage } = this;
    stage.cut = this.section.plane;
    byId("x-ray").ariaPressed = String(stage.xRay);
    byId("edges").ariaPressed = String(stage.edges);
    byId("edges").hidden = !this.model.batches.some((batch) => batch.kind === "edges");
    stage.painter.repaint();
  }

  /** It asks the server, since the scene may still show the selection or the filter before. */
  private async changeVisible(isolates: boolean): Promise<void> {
    const query = this.chosen();
    if (!query) return;
    const mask = await this.api.mask(query).catch((error) => addFailure(reason(error)));
    if (!mask || !this.model.items.some(mask)) return;
    const verb = isolates ? "isolate" : this.hiding.showsAnyOf(mask) ? "hide" : "show";
    this.hiding.take(verb, query, mask);
    this.update();
  }

  private listenToButtons(): void {
    const { steering } = this;
    const actions: [id: string, key: string, action: () => void][] = [
      ["frame-all", "a", () => steering.frameAll()],
      ["frame-selection", "f", () => steering.frameSelection()],
      ["from-top", "1", () => steering.lookFrom("top")],
      ["from-front", "2", () => steering.lookFrom("front")],
      ["from-side", "3", () => steering.lookFrom("side")],
      ["from-oblique", "4", () => steering.lookFrom("oblique")],
      ["ortho", "o", () => steering.switchParallel()],
      ["section", "s", () => this.section.toggle()],
      ["measure", "m", () => this.ruler.toggle()],
      ["hide", "h", () => this.changeVisible(false)],
      ["isolate", "i", () => this.changeVisible(true)],
      [
        "unhide",
        "u",
        () => {
          this.hiding.showAll();
          this.update();
        },
      ],
      ["x-ray", "x", () => this.flip("xRay", "xray")],
      ["edges", "e", () => this.flip("edges", "edges")],
    ];
    for (const [id, , action] of actions) byId(id).onclick = action;
    const keys = Object.fromEntries(actions.map(([, key, action]) => [key, action]));
    addShortcuts(
      { ...keys, Escape: () => this.ruler.on && this.ruler.toggle() },
      () => !byId("scene").hidden,
    );
  }

  private flip(property: "xRay" | "edges", key: string): void {
    this.stage[property] = !this.stage[property];
    remember(key, this.stage[property] ? "1" : "0");
    this.redraw();
  }

  private listenToPointer(): void {
    const { canvas } = this.card;
    let pressed = { x: 0, y: 0 };
    let picked: Promise<void> = Promise.resolve();
    canvas.addEventListener("pointerdown", (event) => {
      pressed = event;
    });
    canvas.addEventListener("click", (event) => {
      if (Math.hypot(event.x - pressed.x, event.y - pressed.y) > CLICK_PIXELS) return;
      if (event.detail < 2 || this.ruler.on) picked = this.click(event);
      else void picked.then(() => this.steering.frameSelection());
    });
  }

  private async click(event: MouseEvent): Promise<void> {
    const measures = this.ruler.on;
    const found = await this.stage.pick(event.offsetX, event.offsetY, measures);
    const adds = event.shiftKey || event.ctrlKey || event.metaKey;
    const eye = this.stage.camera.eye.position;
    if (!measures) this.onPick(found && this.model.items[found.part], adds);
    else if (found) this.ruler.add(found.point, eye.distanceTo(found.point));
  }
}
