// Writes the 3dm file beside it, with rhino3dm: NODE_PATH=tests/peers/node_modules node make.js
// It has every kind of object that must be meshed, and no stored mesh.
const { writeFileSync } = require("node:fs");
const { join } = require("node:path");
const subd = require("./subd.js");

const TURN = 2 * Math.PI;
const range = (count, make) => Array.from({ length: count }, (_, i) => make(i));
const triples = (...flat) => range(flat.length / 3, (i) => flat.slice(3 * i, 3 * i + 3));

/** Rational, periodic both ways, and of two degrees. */
function ring(rhino) {
  const surface = rhino.NurbsSurface.create(3, true, 4, 3, 5 + 3, 4 + 2);
  for (const knots of [surface.knotsU(), surface.knotsV()])
    for (let i = 0; i < knots.count; i++) knots.set(i, 2 * i - 7);
  for (let i = 0; i < 8; i++)
    for (let k = 0; k < 6; k++) {
      const [u, v, weight] = [
        (TURN * (i % 5)) / 5,
        (TURN * (k % 4)) / 4,
        1 + ((i % 5) * (k % 2)) / 4,
      ];
      const at = [...[Math.cos(u), Math.sin(u)].map((x) => (4 + Math.cos(v)) * x), Math.sin(v)];
      surface.points().set(i, k, [...at.map((x) => x * weight), weight]);
    }
  return surface;
}

function breps(rhino) {
  const { Brep, Circle, Extrusion, PolylineCurve, RevSurface } = rhino;
  const axis = new rhino.Line([0, 0, 0], [0, 0, 1]);
  const outline = new rhino.PolyCurve();
  outline.appendLine(new rhino.Line([-1, 0, 0], [-1, -2, 0]));
  outline.appendLine(new rhino.Line([-1, -2, 0], [1, -2, 0]));
  outline.appendLine(new rhino.Line([1, -2, 0], [1, 1, 0]));
  outline.appendLine(new rhino.Line([1, 1, 0], [0, 1, 0]));
  outline.appendArc(
    rhino.Arc.createFromPoints([0, 1, 0], [-Math.SQRT1_2, Math.SQRT1_2, 0], [-1, 0, 0]),
  );
  const pipe = Extrusion.createPipeExtrusion(new rhino.Cylinder(new Circle(1), 6), 0.5, true, true);
  pipe.miterPlaneNormalAtStart = [0.6, 0, 0.8];
  pipe.miterPlaneNormalAtEnd = [0, -0.8, 0.6];
  const inwards = Brep.createFromSphere(new rhino.Sphere([2_600_000, 1_200_000, 400], 2));
  inwards.flip();
  const steps = new PolylineCurve(triples(2, 0, 0, 2, 0, 1, 1, 0, 1, 1, 0, 3));
  const plane = new rhino.PlaneSurface(rhino.Plane.worldXY(), [1, 3], [2, 5]);
  plane.setDomain(0, [-7, 9]);
  const disc = Brep.createTrimmedPlane(rhino.Plane.worldXY(), new Circle(1).toNurbsCurve());
  const path = rhino.NurbsCurve.create(false, 2, triples(0, 0, 0, 0, 0, 2, 1, 0, 4));
  return {
    "mitred pipe": pipe,
    "rounded block": Extrusion.create(outline, 2, true),
    screen: Extrusion.create(new PolylineCurve(triples(0, 0, 0, 3, 0, 0, 3, 4, 0)), 2, true),
    "inward ball": inwards,
    steps: Brep.createFromRevSurface(RevSurface.create(steps, axis, 0, TURN), true, true),
    "quarter steps": RevSurface.create(steps, axis, 1, 1 + TURN / 4),
    "bent rod": disc.faces().get(0).createExtrusion(path, true),
    "NURBS ball": rhino.NurbsSurface.createFromSphere(new rhino.Sphere([0, 0, 0], 3)),
    ring: ring(rhino),
    plane,
  };
}

function subds(rhino) {
  const cube = range(8, (i) => [i & 1, (i >> 1) & 1, i >> 2].map((x) => 2 * x - 1));
  const sides = ["0231", "4576", "0154", "2673", "0462", "1375"].map((face) =>
    [...face].map(Number),
  );
  const sheet = range(16, (i) => [(i % 4) + 0.3 * (i >> 2), i >> 2, ((i * 7) % 5) / 4]);
  const quads = [2, 4, 5, 6].map((i) => [i, i + 1, i + 5, i + 4]);
  const others = [
    [0, 1, 5],
    [0, 5, 4],
    [1, 2, 6, 5],
    [8, 9, 13, 12],
    [9, 10, 11, 15, 14],
    [9, 14, 13],
  ];
  return {
    "smooth cube": subd(rhino, cube, sides),
    "sharp cube": subd(rhino, cube, sides, {
      "0,1": [0.5, 2.5],
      "1,3": [2, 2],
      "1,5": [1, 0.3],
      "6,7": [4, 4],
      "4,6": [0.4, 0],
    }),
    "creased sheet": subd(rhino, sheet, [...quads, ...others], { "6,7": "crease" }, [0, 12]),
  };
}

require("rhino3dm")().then((rhino) => {
  const model = new rhino.File3dm();
  for (const [name, object] of Object.entries({ ...breps(rhino), ...subds(rhino) })) {
    if (!object.isValid) throw new Error(`the ${name} is not valid`);
    model.objects().add(object, Object.assign(new rhino.ObjectAttributes(), { name }));
  }
  writeFileSync(join(__dirname, "curved.3dm"), model.toByteArray());
});
