// Prints 3dm files of one plate with a hole each, in hexadecimal, by what sets them apart from "plain".
// Every other plate has no caps.
const VARIANTS = {
  plain: {},
  again: {},
  rounded: { grow: 1e-7 },
  moved: { shift: 3e-4 },
  flipped: { flip: true },
  "turned back": { sense: -1 },
  name: { name: "Other" },
  layer: { layer: "Other" },
  color: { red: 200 },
  userStrings: { mark: "Other" },
};

function plate(rhino, n, { grow = 0, shift = 0, flip = false, sense = 1 }) {
  const r = 0.5 + n / 16 + grow;
  const corners = [0, 1, 2, 3, 0].map((i) => [i === 1 || i === 2 ? r : -r, i < 2 ? -r : r, 0]);
  const solid = rhino.Extrusion.create(new rhino.PolylineCurve(corners), 1, n % 2 === 0);
  const hole = new rhino.Circle(r / 2).toNurbsCurve();
  hole.translate([r, r, 0]); // a profile counts from the outer one's first point
  solid.addInnerProfile(hole);
  const brep = solid.toBrep(true);
  brep.transform(rhino.Transform.rotation(sense * (0.1 + n / 20), [0, 0, 1], [0, 0, 0]));
  brep.translate([shift, 0, 0]);
  if (flip) brep.flip();
  return brep;
}

function file(rhino, shape, { name = "Plate", layer = "Steel", red = 100, mark = "P" }) {
  const model = new rhino.File3dm();
  const color = { r: red, g: 0, b: 0, a: 255 };
  model.layers().add(Object.assign(new rhino.Layer(), { name: layer, color }));
  const attributes = Object.assign(new rhino.ObjectAttributes(), { name, layerIndex: 0 });
  attributes.setUserString("Mark", mark);
  model.objects().add(shape, attributes);
  return Buffer.from(model.toByteArray()).toString("hex");
}

require("rhino3dm")().then((rhino) => {
  const files = Object.entries(VARIANTS).map(([name, how]) => [
    name,
    Array.from({ length: 6 }, (_, n) => file(rhino, plate(rhino, n, how), how)),
  ]);
  console.log(JSON.stringify(Object.fromEntries(files)));
});
