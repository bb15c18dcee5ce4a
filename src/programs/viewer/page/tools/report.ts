// What lies over the scene: how far it has loaded, what is not in it, and the way its axes point.

import { type Quaternion, Vector3 } from "three";
import { button, byId, element, fill } from "../base/dom";
import { counted, grouped, oneLine } from "../base/words";
import type { Omission } from "../scene/loader";

const MOST_LISTED = 50;
const AXIS_LENGTH = 22;

export function showLoading(done: number, total: number): void {
  Object.assign(byId("progress"), { value: done, max: total });
  byId("drawn").textContent = `Loading… ${grouped(done)} of ${counted(total, "item")}`;
}

export function showDrawn(drawn: number, strays = 0): void {
  const far = strays > 0 ? `, ${grouped(strays)} far from the others` : "";
  byId("progress").hidden = true;
  byId("drawn").textContent =
    drawn > 0 ? `${counted(drawn, "item")} drawn${far}` : "Nothing to draw";
}

export function addFailure(message: string): void {
  const note = byId("scene-note");
  const text = oneLine(message, 1000);
  if (!note.textContent?.includes(text)) note.textContent = `${note.textContent} ${text}`.trim();
}

export function showOmissions(omissions: Omission[], choose: (item: number) => void): void {
  const total = omissions.reduce((sum, omission) => sum + omission.count, 0);
  const lines = omissions.slice(0, MOST_LISTED).map(({ type = "no type", cause, count, item }) => {
    const name = button(`${grouped(count)} × ${oneLine(type)}`, () => choose(item));
    return element("li", name, ` ${oneLine(cause, 1000)}`);
  });
  const rest = omissions.length - lines.length;
  fill(byId("omitted-list"), [
    ...lines,
    rest > 0 && element("li", `and ${counted(rest, "other reason")}`),
  ]);
  byId("omitted-count").textContent = `${counted(total, "object")} not drawn, or only in part`;
  byId("omitted").hidden = total === 0;
}

export function showAxes(turn: Quaternion): void {
  const toCamera = turn.clone().invert();
  [...byId("axes").children].forEach((axis, index) => {
    const tip = new Vector3().setComponent(index, AXIS_LENGTH).applyQuaternion(toCamera);
    axis.querySelector("path")?.setAttribute("d", `M0 0L${tip.x} ${-tip.y}`);
    const beyond = `translate(${1.35 * tip.x} ${-1.35 * tip.y})`;
    axis.querySelector("text")?.setAttribute("transform", beyond);
  });
}
