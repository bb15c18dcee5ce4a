// The camera's buttons and keys. Until the user moves it, it follows what is shown.

import { byId } from "../base/dom";
import { recall, recallNumbers, remember, rememberSoon } from "../base/link";
import { DIRECTIONS } from "../scene/camera";
import type { Model } from "../scene/model";
import type { Stage } from "../scene/stage";

const ORBIT_STEP = Math.PI / 24;
const PAN_STEP = 30;
const ZOOM_STEP = 0.85;

const ARROWS: Record<string, [number, number]> = {
  ArrowLeft: [1, 0],
  ArrowRight: [-1, 0],
  ArrowUp: [0, 1],
  ArrowDown: [0, -1],
};

type Direction = keyof typeof DIRECTIONS;

export class Steering {
  private steered = false;
  private following = false;

  constructor(
    private readonly stage: Stage,
    private readonly model: Model,
  ) {
    const { camera } = stage;
    const pose = recallNumbers("camera", 6);
    if (pose) camera.pose = pose;
    this.steered = pose !== undefined;
    this.setParallel(recall("ortho") === "1");
    camera.controls.addEventListener("change", () => this.following || this.moved());
    byId("canvas").onkeydown = (event) => this.key(event);
  }

  follow(): void {
    this.following = true;
    if (!this.steered) this.frameMain();
    this.following = false;
  }

  frameAll(): void {
    this.stage.camera.frame(this.model.shownBounds, this.model.bounds);
  }

  frameSelection(): void {
    this.stage.camera.frame(this.model.selectedBounds, this.model.bounds);
  }

  /** As in Rhino, the views along an axis are parallel. */
  lookFrom(name: Direction): void {
    const { camera } = this.stage;
    camera.pose = [...camera.pose.slice(0, 4), ...DIRECTIONS[name]];
    this.setParallel(name !== "oblique");
    this.frameMain();
  }

  switchParallel(): void {
    this.setParallel(!this.stage.camera.parallel);
    this.moved();
  }

  private frameMain(): void {
    this.stage.camera.frame(this.model.mainBounds, this.model.bounds);
  }

  private setParallel(on: boolean): void {
    this.stage.camera.parallel = on;
    byId("ortho").ariaPressed = String(on);
    remember("ortho", on && "1");
    this.stage.painter.repaint();
  }

  private moved(): void {
    this.steered = true;
    rememberSoon("camera", this.stage.camera.pose.join());
  }

  private key(event: KeyboardEvent): void {
    if (event.altKey || event.ctrlKey || event.metaKey) return;
    const { controls } = this.stage.camera;
    const arrow = ARROWS[event.key];
    if (arrow && event.shiftKey) {
      controls.pan(-PAN_STEP * arrow[0], -PAN_STEP * arrow[1]);
    } else if (arrow) {
      controls.rotateLeft(ORBIT_STEP * arrow[0]);
      controls.rotateUp(ORBIT_STEP * arrow[1]);
    } else if (event.key === "+" || event.key === "=") {
      controls.dollyIn(ZOOM_STEP);
    } else if (event.key === "-") {
      controls.dollyOut(ZOOM_STEP);
    } else {
      return;
    }
    event.preventDefault();
  }
}
