// gs_replay.js FIRST COUNT: for each seed, makes random edits with the gs-json library. Prints them as
// calls of sdtf.Model, with the model that the library saves. It steers round the library's bugs that
// tests/bindings/python/test_oracle.py lists; gs_bugs.js shows those.
const { Model } = require("gs-json");
const { Matrix4, Quaternion, Vector3 } = require("three");
const { below, flip, one, seed, some, times } = require("./chance.js");

const LEVELS = ["points", "vertices", "edges", "wires", "faces", "objects"];
const TYPES = ["string", "number", "boolean", "string[]", "number[]", "boolean[]"];

const name = () => one(["a", "b", "c", "gs:type", 'ü"x"', "d\\"]);
const xyz = () => times(3, () => (below(13) - 6) / 4);
const scalars = [name, () => one([0, 7, -2.5, 1e21, 0.1]), flip];
const typedValue = (type) => (type < 3 ? scalars[type]() : times(below(3), scalars[type - 3]));
const anyValue = () => one([null, { deep: [1] }, typedValue(below(6))]);
const idOf = (entity) => entity.getID();

function insist(condition) {
  if (!condition) throw new RangeError("this edit does not fit");
}

function twoAxes() {
  const axes = [xyz(), xyz()];
  insist(new Vector3(...axes[0]).cross(new Vector3(...axes[1])).length() > 0.5);
  return axes;
}

// Cells of a grid, some left out, as rings of its points. Where two cells touch only at a corner, the
// library loses its way along the wires.
function gridFaces() {
  const has = times(4, () => times(4, () => below(6) > 0));
  const cells = has.flatMap((row, i) => row.flatMap((kept, j) => (kept ? [[i, j]] : [])));
  for (let i = 0; i < 3; i++)
    for (let j = 0; j < 3; j++)
      insist(
        has[i][j] === has[i + 1][j] ||
          has[i][j] !== has[i + 1][j + 1] ||
          has[i + 1][j] !== has[i][j + 1],
      );
  const quads = cells.map(([i, j]) => [0, 5, 6, 1].map((step) => 5 * i + j + step));
  const faces = quads.flatMap(([a, b, c, d]) =>
    flip()
      ? [[a, b, c, d]]
      : [
          [a, b, c],
          [c, d, a],
        ],
  );
  return some(faces, faces.length);
}

const TETRAHEDRON = [
  [0, 2, 1],
  [0, 1, 3],
  [1, 2, 3],
  [2, 0, 3],
];

class Session {
  model = new Model();
  geom = this.model.getGeom();
  calls = [];
  merged = new Set(); // objects
  hasDeleted = false;

  log = (...call) => this.calls.push(structuredClone(call));
  points = (count) => some(this.geom.getAllPoints(), count);
  group = () => one(this.model.getAllGroups());

  addPoints(count = 1 + below(4)) {
    const positions = times(count, xyz);
    this.log("add_points", positions);
    return this.geom.addPoints(positions);
  }

  addPolyline() {
    const points = flip() ? this.points(2 + below(4)) : this.addPoints(2 + below(4));
    const closed = flip();
    insist(points.length > 1);
    this.log("add_polyline", points.map(idOf), closed);
    this.geom.addPolyline(points, closed);
  }

  addPolymesh() {
    const rings = below(4) ? gridFaces() : TETRAHEDRON.slice(below(2));
    const points = this.addPoints(1 + Math.max(...rings.flat()));
    const faces = rings.map((ring) => ring.map((corner) => points[corner]));
    this.log(
      "add_polymesh",
      faces.map((face) => face.map(idOf)),
    );
    this.geom.addPolymesh(faces);
  }

  addFramed() {
    const kind = one(["Ray", "Plane", "Circle", "Circle"]);
    const origin = one(this.points(1));
    const [x, y] = twoAxes();
    const angles = flip() ? null : [below(36) * 10 - 90, 275 + below(20) * 10];
    const rest = { Ray: [x], Plane: [x, y], Circle: [x, y, angles] }[kind];
    this.log(`add_${kind.toLowerCase()}`, idOf(origin), ...rest);
    this.geom[`add${kind}`](origin, ...rest);
  }

  // It mends only polylines, and only while no object is deleted. It keeps the parts of groups as they were.
  deletePoint() {
    const point = one(this.points(1));
    const users = this.geom
      .getAllObjs()
      .filter((each) => each.getPointsSet().map(idOf).includes(idOf(point)));
    const inGroups = this.model.getAllGroups().some((group) => group.getTopos().length > 0);
    const isLong = (each) =>
      each.getObjType() === 100 && each.getPointsSet().length > 2 && !this.merged.has(idOf(each));
    insist(users.length === 0 || (users.every(isLong) && !this.hasDeleted && !inGroups));
    this.log("delete_points", [idOf(point)]);
    this.geom.delPoint(point);
  }

  deleteObject() {
    const object = one(this.geom.getAllObjs());
    this.log("delete_objects", [idOf(object)]);
    this.geom.delObj(object, true);
    this.hasDeleted = true;
  }

  movePoint() {
    const [point, position] = [one(this.points(1)), xyz()];
    this.log("move_points", [idOf(point)], [position]);
    point.setPosition(position);
  }

  // It would leave a stretched circle a circle, and throws at a ray.
  transform() {
    const objects = some(this.geom.getAllObjs(), 3).filter((each) => each.getObjType() !== 1);
    const turn = new Quaternion(...xyz(), 1).normalize();
    const size = one([0.5, 1, 3]);
    const matrix = new Matrix4().compose(
      new Vector3(...xyz()),
      turn,
      new Vector3(size, size, size),
    );
    const rows = times(4, (_, row) => times(4, (_, column) => matrix.elements[4 * column + row]));
    this.log("transform", objects.map(idOf), rows);
    this.geom.xformObjs(objects, matrix);
  }

  // One of the level, and its name in sdtf.Model. The library has no values for the parts of what it merged.
  entity(level) {
    const whole = level === 0 ? one(this.points(1)) : one(this.geom.getAllObjs());
    if (level === 0 || level === 5) return [whole, idOf(whole)];
    insist(!this.merged.has(idOf(whole)));
    const parts = whole[[null, "getVertices", "getEdges", "getWires", "getFaces"][level]]().flat(2);
    const part = one(parts);
    return [part, [idOf(whole), parts.indexOf(part)]];
  }

  defineAttribute() {
    const [level, type, text] = [below(6), below(6), name()];
    insist(!this.model.findAttribs(level).some((each) => each.getName() === text));
    this.log("define_attribute", LEVELS[level], text, TYPES[type]);
    this.model[level % 5 ? "addTopoAttrib" : "addEntAttrib"](text, level, type);
  }

  setValues() {
    const attribute = one(this.model.getAllAttribs().flat());
    for (let count = 0; count < 6; count++) {
      const [entity, key] = this.entity(attribute.getGeomType());
      const value = below(8) ? typedValue(attribute.getDataType()) : null;
      this.log("set_value", LEVELS[attribute.getGeomType()], attribute.getName(), key, value);
      entity.setAttribValue(attribute, value);
    }
  }

  deleteAttribute() {
    const attribute = one(this.model.getAllAttribs().flat());
    this.log("delete_attribute", LEVELS[attribute.getGeomType()], attribute.getName());
    this.model.delAttrib(attribute);
  }

  // It takes a cycle too.
  setGroup() {
    const [text, parent] = [name(), flip() ? this.group() : undefined];
    for (let up = parent; up?.getName(); up = up.getParentGroup()) insist(up.getName() !== text);
    this.log("set_group", text, parent?.getName() ?? null);
    const group = this.model.addGroup(text);
    if (parent) group.setParentGroup(parent);
    else group.removeParentGroup();
  }

  // It would leave the children with a parent that is gone.
  deleteGroup() {
    const group = this.group();
    this.log("delete_group", group.getName());
    for (const child of group.getChildGroups()) child.setParentGroup(group.getParentGroup());
    this.model.delGroup(group);
  }

  setMember() {
    const [group, level] = [this.group(), flip() ? one([0, 5]) : below(6)];
    const [entity, key] = this.entity(level);
    const member = level % 5 > 0 || below(4) > 0;
    this.log("set_member", group.getName(), LEVELS[level], key, member);
    group[`${member ? "add" : "remove"}${{ 0: "Point", 5: "Obj" }[level] ?? "Topo"}`](entity);
  }

  setProperty() {
    const [group, key, value] = [this.group(), name(), anyValue()];
    const properties = new Map(group.getProps());
    if (below(4)) properties.set(key, value);
    else properties.delete(key);
    if (properties.has(key)) this.log("set_property", group.getName(), key, value);
    else this.log("delete_property", group.getName(), key);
    group.setProps([...properties]);
  }

  // It drops the other model's attributes and the parts in its groups.
  merge() {
    const other = run(below(15), ["defineAttribute", "setMember", "merge"]);
    for (const group of other.model.getAllGroups()) {
      for (const point of other.points(2)) {
        other.log("set_member", group.getName(), "points", idOf(point), true);
        group.addPoint(point);
      }
    }
    const first = this.model.toModelData().geom.objs.length;
    this.log("merge", other.calls);
    this.model.merge(other.model);
    for (let i = 0; i < other.geom.numObjs(); i++) this.merged.add(first + i);
  }
}

const WEIGHTS = {
  addPoints: 3,
  addPolyline: 4,
  addPolymesh: 4,
  addFramed: 4,
  deletePoint: 5,
  deleteObject: 1,
  movePoint: 2,
  transform: 2,
  defineAttribute: 6,
  setValues: 10,
  deleteAttribute: 1,
  setGroup: 5,
  deleteGroup: 1,
  setMember: 8,
  setProperty: 3,
  merge: 1,
};

function run(steps, without = []) {
  const session = new Session();
  const edits = Object.keys(WEIGHTS).filter((edit) => !without.includes(edit));
  const weighted = edits.flatMap((edit) => Array(WEIGHTS[edit]).fill(edit));
  for (let step = 0; step < steps; step++) {
    try {
      session[one(weighted)]();
    } catch (error) {
      if (!(error instanceof RangeError)) throw error;
    }
  }
  return session;
}

const [first, count] = process.argv.slice(2).map(Number);
const results = times(count, (_, i) => {
  seed(first + i);
  const { calls, model } = run(20 + below(120));
  // It does not save these.
  const labels = (group) => [group.getName(), group.getTopos().map((topo) => topo.getLabel())];
  const topos = Object.fromEntries(model.getAllGroups().map(labels));
  return { calls, topos, saved: model.toModelData() };
});
console.log(JSON.stringify(results));
