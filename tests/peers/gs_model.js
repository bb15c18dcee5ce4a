// Prints what the gs-json library reads from each file, in the form that tests/gs/dump.c has.
const { readFileSync } = require("node:fs");
const { Model, EGeomType, exportObj } = require("gs-json");

const LEVELS = ["points", "vertices", "edges", "wires", "faces", "objects"];
const label = (topo) => topo.getLabel();
const pointOf = (vertex) => vertex.getPoint().getID();
const idOf = (entity) => entity.getID();

function describeLoop(loop) {
  return {
    closed: loop.isClosed(),
    points: loop.getVertices().map(pointOf),
    edges: loop.getEdges().map((edge) => edge.getVertices().map(label)),
  };
}

function describeObject(object) {
  return {
    type: object.getObjType(),
    wires: object.getWires().map(describeLoop),
    faces: object.getFaces().map(describeLoop),
  };
}

function entitiesOf(geom, level) {
  if (level === EGeomType.points) return geom.getAllPoints();
  return level === EGeomType.objs ? geom.getAllObjs() : geom.getTopos(level);
}

// The library throws when a single vertex or edge is asked for its value.
function describeAttribute(attribute) {
  const values = attribute.getValues();
  const byLabel = attribute.getLabels().map((each, position) => [each, values[position]]);
  return [`${LEVELS[attribute.getGeomType()]}/${attribute.getName()}`, Object.fromEntries(byLabel)];
}

function describeGroup(group) {
  const described = {
    parent: group.getParentGroup()?.getName() ?? null,
    children: group.getChildGroups().map((child) => child.getName()),
    properties: Object.fromEntries(group.getProps()),
    points: group.getPoints().map(idOf),
    objects: group.getObjs().map(idOf),
    topos: group.getTopos().map(label),
  };
  return [group.getName(), described];
}

function describe(model) {
  const geom = model.getGeom();
  const byId = (entities, each) =>
    Object.fromEntries(entities.map((one) => [idOf(one), each(one)]));
  const described = {
    exported: exportObj(model),
    counts: LEVELS.map((_, level) => entitiesOf(geom, level).length),
    positions: byId(geom.getAllPoints(), (point) => point.getPosition()),
    objects: byId(geom.getAllObjs(), describeObject),
    attributes: Object.fromEntries(model.getAllAttribs().flat().map(describeAttribute)),
    groups: Object.fromEntries(model.getAllGroups().map(describeGroup)),
  };
  // The library searches the whole model for each point. There alone it numbers the objects without
  // the deleted ones, so that the vertices it returns cannot be used.
  const live = geom.getAllObjs().map(idOf);
  const renumbered = (vertex) => label(vertex).replace(/\d+/, (position) => live[position]);
  described.users = byId(geom.getAllPoints().slice(0, 50), (point) =>
    point.getVertices().map(renumbered),
  );
  // This comes last, as it adds points to the model.
  const circles = geom.getAllObjs().filter((object) => object.getObjType() === 3);
  described.circles = byId(circles, (circle) =>
    [0, 0.5, 1].map((t) => circle.evalParam(t).getPosition()),
  );
  return described;
}

const read = (path) => describe(new Model(JSON.parse(readFileSync(path, "utf8"))));
console.log(
  JSON.stringify(Object.fromEntries(process.argv.slice(2).map((path) => [path, read(path)]))),
);
