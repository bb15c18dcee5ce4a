// Speckle's viewer at its cheapest: one pass, with no shadows, environment, edges or cache.

import { ObjectLoader2Factory } from "@speckle/objectloader2";
import {
  CameraController,
  GeometryPass,
  ObjectLayers,
  Pipeline,
  SpeckleLoader,
  Viewer,
} from "@speckle/viewer";

const { parts, root } = Object.fromEntries(new URLSearchParams(location.search));
const viewer = new Viewer(document.body, {
  showStats: false,
  verbose: false,
  environmentSrc: null,
});
await viewer.init();
viewer.setLightConfiguration({ castShadow: false, shadowcatcher: false });
const [camera, renderer] = [viewer.createExtension(CameraController), viewer.getRenderer()];
const [pass, pipeline] = [new GeometryPass(), new Pipeline(renderer)];
pass.setLayers([ObjectLayers.STREAM_CONTENT, ObjectLayers.STREAM_CONTENT_MESH]);
pipeline.passes.push(pass);
renderer.pipeline = pipeline;

// Left alone it draws everything again after each batch, which an emulated card never finishes.
let first;
pipeline.onAfterPipelineRender = () => {
  if (first || window.probe.drawn.triangles === 0) return;
  first = performance.now();
  pass.enabled = false;
};

// Its loader for servers pauses every 1,000 objects, and that for files ignores them in 2.28.0.
const fetches = Array.from({ length: parts }, async (_, part) => (await fetch(part)).json());
const objects = (await Promise.all(fetches)).flat();
class Loader extends SpeckleLoader {
  initObjectLoader() {
    return ObjectLoader2Factory.createFromObjects(objects.splice(0));
  }
}
const url = `${location.origin}/streams/model/objects/${root}`;
await viewer.loadObject(new Loader(viewer.getWorldTree(), url, "none"), true);
const ms = performance.now();

pass.enabled = true;
camera.setCameraView([], false);
viewer.requestRender();
await new Promise(requestAnimationFrame);
window.finish({ ms, first: first ?? performance.now(), ...window.probe.drawn });
