// rhino_breps.js FILES: what rhino3dm says of each object that must be meshed, in a JSON list of
// 3dm files, with points that lie on it.
const { readFileSync } = require("node:fs");

const range = (count, make) => Array.from({ length: count }, (_, i) => make(i));
const all = (list) => range(list.count, (i) => list.get(i));
const spread = ([from, to]) => range(7, (i) => from + ((to - from) * (i + 0.37)) / 7);

const onSurface = (surface) =>
  spread(surface.domain(0)).flatMap((u) =>
    spread(surface.domain(1)).map((v) => surface.pointAt(u, v)),
  );

/** Its edges, and its faces that are not trimmed. */
const onBrep = (brep) => [
  ...all(brep.edges()).flatMap((edge) => spread(edge.domain).map((t) => edge.pointAt(t))),
  ...all(brep.faces()).flatMap((face) =>
    face.duplicateFace(false).isSurface ? onSurface(face) : [],
  ),
];

/** The limits of its vertices, once it is subdivided. */
function onSubD(subd) {
  subd.clearEvaluationCache(); // old files hold points from a rule that has since been corrected
  subd.subdivide(2);
  const [vertices, points] = [subd.vertices(), []];
  for (let vertex = vertices.first(); points.length < vertices.count; vertex = vertices.next())
    points.push(vertex.surfacePoint);
  return points;
}

function describe(rhino, geometry) {
  const hasMesh = (owner) => Boolean(owner.getMesh(rhino.MeshType.Render));
  const own = { kind: geometry?.constructor.name, closed: geometry?.isSolid, stored: false };
  if (geometry instanceof rhino.Brep)
    return { ...own, stored: all(geometry.faces()).every(hasMesh), points: onBrep(geometry) };
  if (geometry instanceof rhino.Extrusion)
    return { ...own, stored: hasMesh(geometry), points: onBrep(geometry.toBrep(true)) };
  if (geometry instanceof rhino.SubD) return { ...own, points: onSubD(geometry) };
  if (geometry instanceof rhino.Surface && geometry.objectType !== rhino.ObjectType.ClipPlane)
    return { ...own, points: onSurface(geometry) };
  return null;
}

require("rhino3dm")().then((rhino) => {
  const models = JSON.parse(readFileSync(process.argv[2], "utf8")).map((path) => {
    const model = rhino.File3dm.fromByteArray(readFileSync(path));
    return {
      tolerance: model.settings().modelAbsoluteTolerance,
      objects: all(model.objects()).map((object) => describe(rhino, object.geometry())),
    };
  });
  console.log(JSON.stringify(models));
});
