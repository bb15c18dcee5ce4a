// The section plane: at right angles to an axis, somewhere between the model's ends.

import { type Box3, Plane, Vector3 } from "three";
import { byId } from "../base/dom";
import { recall, rememberSoon } from "../base/link";
import { rounded } from "../base/words";

const AXES = "xyz";

export class Section {
  onChange = (): void => {};
  private readonly switch = byId("section");
  private readonly axis = byId<HTMLSelectElement>("section-axis");
  private readonly slider = byId<HTMLInputElement>("section-slider");
  private readonly field = byId<HTMLInputElement>("section-at");
  private on = false;
  /** Whether what lies below the plane goes, rather than what lies above. */
  private flipped = false;
  private at = 0;

  /** `bounds` are the model's, and may still grow. */
  constructor(private readonly bounds: Box3) {
    const [, axis, sign, at] = /^([xyz]):(below|above):(.+)$/.exec(recall("section") ?? "") ?? [];
    if (axis && Number.isFinite(Number(at))) {
      [this.on, this.axis.value, this.flipped, this.at] = [
        true,
        axis,
        sign === "above",
        Number(at),
      ];
    }
    this.axis.onchange = () => {
      // From the front, it is the near half that is in the way.
      this.flipped = this.axis.value === "y";
      this.slideTo(0.5);
    };
    this.slider.oninput = () => this.slideTo(this.slider.valueAsNumber);
    this.field.oninput = () => {
      if (Number.isFinite(this.field.valueAsNumber)) this.moveTo(this.field.valueAsNumber);
    };
    byId("section-flip").onclick = () => {
      this.flipped = !this.flipped;
      this.moveTo(this.at);
    };
    this.show();
  }

  /** It lies a hair beyond its place, so that faces in that place stay whole. */
  get plane(): Plane | undefined {
    const [least, most] = this.ends;
    const sign = this.flipped ? -1 : 1;
    const normal = new Vector3().setComponent(AXES.indexOf(this.axis.value), sign);
    return this.on ? new Plane(normal, -sign * this.at - 1e-5 * (most - least)) : undefined;
  }

  toggle(): void {
    this.on = !this.on;
    this.slideTo(this.slider.valueAsNumber);
  }

  show(): void {
    const [least, most] = this.ends;
    this.switch.ariaPressed = String(this.on);
    byId("section-tools").hidden = !this.on;
    if (this.on) this.slider.valueAsNumber = (this.at - least) / (most - least || 1);
    if (this.field !== document.activeElement) this.field.valueAsNumber = this.at;
  }

  private get ends(): [number, number] {
    const { min, max } = this.bounds;
    const axis = AXES.indexOf(this.axis.value);
    return this.bounds.isEmpty() ? [0, 0] : [min.getComponent(axis), max.getComponent(axis)];
  }

  private slideTo(fraction: number): void {
    const [least, most] = this.ends;
    this.moveTo(rounded(least + fraction * (most - least), most - least, 4));
  }

  private moveTo(at: number): void {
    this.at = at;
    const kept = this.flipped ? "above" : "below";
    rememberSoon("section", this.on && `${this.axis.value}:${kept}:${at}`);
    this.show();
    this.onChange();
  }
}
