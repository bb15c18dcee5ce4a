// gs_edits.js FOLDER FIRST COUNT: for each seed, makes a model by random edits with the gs-json
// library and saves it as FOLDER/SEED.gs. Prints the files that the library loads again.
const { writeFileSync } = require("node:fs");
const { Model, EGeomType } = require("gs-json");
const { Matrix4, Vector3 } = require("three");
const { below, flip, one, seed, some, times } = require("./chance.js");

// The library reports what it doubts on the console.
const print = console.log;
console.log = () => {};

const rarely = () => below(30) === 0;
const name = () => one(["a", "b", "c", "name", "gs:type", 'ü "x"']);
const xyz = () => times(3, () => (below(300) === 0 ? Number.NaN : (below(41) - 20) / 4));
const angles = () => (flip() ? undefined : [below(18) * 10, 180 + below(18) * 10]);
const scalars = [name, () => one([0, 7, -2.5, 1e21, Number.NaN]), flip];
const typedValue = (type) => (type < 3 ? scalars[type]() : times(below(3), scalars[type - 3]));
const anyValue = () => one([null, { deep: [1] }, typedValue(below(6))]);
const matrix = () =>
  new Matrix4()
    .makeRotationZ(below(7))
    .scale(new Vector3(2, 2, 2))
    .setPosition(new Vector3(...xyz()));

const points = (model, count) => some(model.getGeom().getAllPoints(), count);
const objects = (model, count) => some(model.getGeom().getAllObjs(), count);
const point = (model) => one(points(model, 1));
const object = (model) => one(objects(model, 1));
const ofType = (model, ...types) => one(types.flatMap((type) => model.getGeom().findObjs(type)));
const group = (model) => one(model.getAllGroups());
const attribute = (model) => one(model.getAllAttribs().flat());
const corners = (model, least) =>
  flip()
    ? points(model, least + below(3))
    : model.getGeom().addPoints(times(least + below(3), xyz));

function entities(model, level) {
  if (level === EGeomType.points) return model.getGeom().getAllPoints();
  const all = model.getGeom().getAllObjs();
  const parts = [null, "getVertices", "getEdges", "getWires", "getFaces"][level];
  return parts ? all.flatMap((each) => each[parts]().flat(2)) : all;
}

function addAttribute(model) {
  const level = below(6);
  const add =
    level === EGeomType.points || level === EGeomType.objs ? "addEntAttrib" : "addTopoAttrib";
  model[add](name(), level, rarely() ? undefined : below(6));
}

function setValues(model) {
  const chosen = attribute(model);
  for (const entity of some(entities(model, chosen.getGeomType()), 12))
    entity.setAttribValue(chosen, rarely() ? anyValue() : typedValue(chosen.getDataType() ?? 0));
}

function addMesh(model) {
  const all = corners(model, 4);
  const fan = all.slice(2).map((each, i) => [all[0], all[i + 1], each]);
  model.getGeom().addPolymesh(one([[all], fan, times(3, () => some(all, 3 + below(2)))]));
}

function insertVertex(model) {
  const line = ofType(model, 100);
  line.insertVertex(one(line.getWires()[0].getEdges()), point(model));
}

const reloaded = (model) => new Model(JSON.parse(model.toJSON()));

// Each edit with its weight. One that returns a model replaces the one so far.
const EDITS = [
  [3, (_, geom) => geom.addPoints(times(1 + below(4), xyz))],
  [5, (model, geom) => geom.addPolyline(corners(model, 2), flip())],
  [5, addMesh],
  [1, (model, geom) => geom.addRay(point(model), xyz())],
  [1, (model, geom) => geom.addPlane(point(model), xyz(), xyz())],
  [2, (model, geom) => geom.addCircle(point(model), xyz(), xyz(), angles())],
  [1, (_, geom) => geom.copyObjFromModel(object(build(8)))],
  [3, (model, geom) => geom.delPoints(points(model, 1 + below(2)))],
  [2, (model, geom) => geom.delObj(object(model), flip())],
  [1, (model, geom) => geom.copyPoints(points(model, 2), flip())],
  [1, (model, geom) => geom.copyObjs(objects(model, 2), flip())],
  [1, (model) => object(model).copy(flip())],
  [1, (model, geom) => geom.mergePoints(points(model, 3), flip() ? undefined : 0.5)],
  [1, (_, geom) => rarely() && geom.mergeAllPoints(0.5)],
  [1, (model, geom) => geom.unweldObjs(objects(model, 2))],
  [1, (model, geom) => geom.xformObjs(objects(model, 2), matrix())],
  [1, (model) => (flip() ? point(model).setPosition(xyz()) : point(model).xform(matrix()))],
  [1, (model) => ofType(model, 2, 3).setOrientation(xyz(), xyz())],
  [1, (model) => ofType(model, 3).setAngles(angles())],
  [1, (model) => ofType(model, 3).setRadius(1 + below(4))],
  [1, (model) => ofType(model, 100).setIsClosed(flip())],
  [1, (model) => ofType(model, 100).addVertex(point(model), flip())],
  [1, insertVertex],
  [8, addAttribute],
  [12, setValues],
  [1, (model) => model.delAttrib(attribute(model))],
  [1, (model) => attribute(model).setName(name())],
  [4, (model) => model.addGroup(name(), flip() ? group(model) : undefined)],
  [1, (model) => model.delGroup(group(model))],
  [1, (model) => group(model).setName(name())],
  [
    2,
    (model) =>
      below(4) ? group(model).setParentGroup(group(model)) : group(model).removeParentGroup(),
  ],
  [2, (model) => group(model).addPoints(points(model, 4))],
  [2, (model) => group(model).addObjs(objects(model, 3))],
  [1, (model) => group(model).addTopos(some(entities(model, 1 + below(4)), 3))],
  [1, (model) => group(model).removePoints(points(model, 4))],
  [1, (model) => group(model).removeObjs(objects(model, 2))],
  [2, (model) => group(model).setProps(times(below(4), () => [name(), anyValue()]))],
  [2, (model) => model.merge(build(below(20)))],
  [1, (model) => below(10) === 0 && model.purge()],
  [1, reloaded],
].flatMap(([weight, edit]) => Array(weight).fill(edit));

function build(steps) {
  let model = new Model();
  for (let step = 0; step < steps; step++) {
    try {
      const result = one(EDITS)(model, model.getGeom());
      if (result instanceof Model) model = result;
    } catch {
      // The library refuses some edits and fails halfway through others. It still saves the model.
    }
  }
  return model;
}

const [folder, first, count] = process.argv.slice(2);
const paths = [];
for (let number = Number(first); number < Number(first) + Number(count); number++) {
  seed(number);
  const text = build(10 + below(90)).toJSON();
  try {
    new Model(JSON.parse(text));
  } catch {
    continue;
  }
  paths.push(`${folder}/${number}.gs`);
  writeFileSync(paths.at(-1), text);
}
print(JSON.stringify(paths));
