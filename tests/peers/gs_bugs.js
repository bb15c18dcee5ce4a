// Prints what the gs-json library makes of the edits in which it goes wrong: its saved model, or its
// error. Each starts with the points of a grid of 3 by 3.
const { Model } = require("gs-json");
const { Matrix4 } = require("three");

const print = console.log;
console.log = () => {};

const at = (points, ...rings) => rings.map((ring) => ring.map((corner) => points[corner]));

const CASES = {
  pinch: (_, geom, p) => geom.addPolymesh(at(p, [4, 5, 8], [0, 1, 4])),
  listing: (_, geom) =>
    geom.getObj(
      geom._kernel.geomAddEllipse(
        0,
        [
          [2, 0, 0],
          [0, 1, 0],
          [0, 0, 1],
        ],
        null,
      ),
    ),
  stretch: (_, geom, p) =>
    geom.xformObjs([geom.addCircle(p[0], [1, 0, 0], [0, 1, 0])], new Matrix4().makeScale(2, 1, 1)),
  ray: (_, geom, p) =>
    geom.xformObjs([geom.addRay(p[0], [1, 0, 0])], new Matrix4().makeScale(2, 1, 1)),
  meshPoint: (_, geom, p) =>
    geom.addPolymesh(at(p, [0, 1, 4, 3], [1, 2, 5, 4])) && geom.delPoint(p[0]),
  circlePoint: (_, geom, p) => geom.addCircle(p[0], [1, 0, 0], [0, 1, 0]) && geom.delPoint(p[0]),
  laterPoint(_, geom, p) {
    geom.delObj(geom.addPolyline([p[0], p[1]], false), true);
    geom.addPolyline([p[3], p[4], p[5]], false);
    geom.delPoint(p[4]);
  },
  weld: (_, geom) => geom.mergeAllPoints(0.1),
  purge: (model, geom, p) => geom.addPolyline([p[0], p[1]], false) && model.purge(),
  merge(model) {
    const other = new Model();
    other
      .getGeom()
      .addPoint([5, 5, 5])
      .setAttribValue(other.addEntAttrib("a", 0, 1), 7);
    model.merge(other);
  },
  topos: (model, geom, p) =>
    model.addGroup("a").addTopo(geom.addPolyline([p[0], p[1]], false).getWires()[0]),
  orphan: (model) =>
    model.addGroup("c", model.addGroup("b", model.addGroup("a"))) &&
    model.delGroup(model.getGroup("b")),
  cycle: (model) => model.addGroup("a").setParentGroup(model.addGroup("b", model.getGroup("a"))),
  type: (model, _, p) => p[0].setAttribValue(model.addEntAttrib("a", 0, 1), "text"),
};

function outcome(edit) {
  const model = new Model();
  const geom = model.getGeom();
  try {
    edit(model, geom, geom.addPoints([0, 1, 2].flatMap((y) => [0, 1, 2].map((x) => [x, y, 0]))));
    return JSON.parse(model.toJSON());
  } catch (error) {
    return error.message;
  }
}

print(
  JSON.stringify(
    Object.fromEntries(Object.entries(CASES).map(([name, edit]) => [name, outcome(edit)])),
  ),
);
