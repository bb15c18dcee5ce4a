// Where the scene is seen from. It always moves as a perspective camera; a parallel projection
// shows what that one would at the depth of its target.

import { type Box3, MathUtils, Matrix4, PerspectiveCamera, Sphere, Vector3 } from "three";
import { OrbitControls } from "three/addons/controls/OrbitControls.js";

const FIELD = 35;
const SLOPE = Math.tan(MathUtils.degToRad(FIELD / 2));
const CORNERS = [0, 1, 2, 3, 4, 5, 6, 7];

/** Degrees anticlockwise from the south, and down from the zenith. */
export const DIRECTIONS = {
  top: [0, 0],
  front: [0, 90],
  side: [90, 90],
  oblique: [34, 63],
} as const;

export class Camera {
  parallel = false;
  readonly eye = new PerspectiveCamera(FIELD);
  readonly controls: OrbitControls;

  constructor(private readonly canvas: HTMLCanvasElement) {
    this.eye.up.set(0, 0, 1);
    this.controls = new OrbitControls(this.eye, canvas);
    this.controls.zoomToCursor = true;
    this.pose = [0, 0, 0, 1, ...DIRECTIONS.oblique];
  }

  /** The target, the distance and the direction, with no more digits than can be seen. */
  get pose(): number[] {
    const { controls } = this;
    const distance = controls.getDistance();
    const decimals = MathUtils.clamp(5 - Math.floor(Math.log10(distance)), 0, 20);
    const angles = [controls.getAzimuthalAngle(), controls.getPolarAngle()];
    return [
      ...[...controls.target, distance].map((length) => Number(length.toFixed(decimals))),
      ...angles.map((angle) => Number(MathUtils.radToDeg(angle).toFixed(3))),
    ];
  }

  set pose([x = 0, y = 0, z = 0, distance = 1, around = 0, down = 0]: number[]) {
    // Straight down, the direction would not say which way is up.
    const [turn, tilt] = [MathUtils.degToRad(around), Math.max(MathUtils.degToRad(down), 1e-6)];
    const back = new Vector3(Math.sin(turn), -Math.cos(turn), 0).multiplyScalar(Math.sin(tilt));
    this.place(new Vector3(x, y, z), back.setZ(Math.cos(tilt)), distance > 0 ? distance : 1);
  }

  get view(): Matrix4 {
    this.eye.updateMatrixWorld();
    return this.eye.matrixWorldInverse.clone();
  }

  /** With a depth that takes in all of `scene`, and the grid below it. */
  projection(scene: Box3): Matrix4 {
    const { center, radius } = scene.getBoundingSphere(new Sphere());
    const toTarget = this.controls.getDistance();
    const away = this.eye.position.distanceTo(center);
    const reach = radius > 0 ? 6 * radius : 4 * toTarget;
    // A parallel projection spreads its digits evenly over its depth, so that must stay in bounds.
    const far = Math.min(away + reach, this.parallel ? 1000 * toTarget : Number.POSITIVE_INFINITY);
    const near = this.parallel ? -far : toTarget / 100;
    const top = SLOPE * (this.parallel ? toTarget : near);
    const right = top * this.fitCanvas();
    const make = this.parallel ? "makeOrthographic" : "makePerspective";
    return new Matrix4()[make](-right, right, top, -top, near, far);
  }

  /** Comes as near as shows the whole box, from the direction that the camera has. */
  frame(bounds: Box3, scene: Box3): void {
    if (bounds.isEmpty()) return;
    const { eye, controls } = this;
    const center = bounds.getCenter(new Vector3());
    const toCamera = eye.quaternion.clone().invert();
    const aspect = this.fitCanvas();
    const distances = CORNERS.map((bits) => {
      const pick = (axis: number): number =>
        ((bits >> axis) & 1 ? bounds.max : bounds.min).getComponent(axis);
      const { x, y, z } = new Vector3(pick(0), pick(1), pick(2))
        .sub(center)
        .applyQuaternion(toCamera);
      const across = Math.max(Math.abs(x) / aspect, Math.abs(y), Math.abs(z) / 100);
      return (this.parallel ? 0 : z) + across / (0.82 * SLOPE);
    });
    // A point has no size, and so is shown with a part of what is around it.
    const distance = Math.max(...distances) || scene.min.distanceTo(scene.max) / 4 || 10;
    this.place(center, eye.position.clone().sub(controls.target).normalize(), distance);
  }

  /** The controls need the canvas's shape to zoom towards the pointer. */
  private fitCanvas(): number {
    this.eye.aspect = this.canvas.clientWidth / this.canvas.clientHeight || 1;
    this.eye.updateProjectionMatrix();
    return this.eye.aspect;
  }

  private place(target: Vector3, back: Vector3, distance: number): void {
    this.controls.target.copy(target);
    this.eye.position.copy(target).addScaledVector(back, distance);
    this.controls.update();
  }
}
