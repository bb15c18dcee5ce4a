// Shows the asset that the address names, or the only one; or else lists them.

import { Api, type Info } from "./base/api";
import { addShortcuts, byId } from "./base/dom";
import { oneLine, reason } from "./base/words";
import { listAssets, showCatalog } from "./panels/catalog";
import { fail, setUpFrame, showHelp, showScreen, switchTheme } from "./panels/frame";
import { prepareScene } from "./scene/loader";
import { Workspace } from "./workspace";

async function openAsset(path: string): Promise<void> {
  document.title = `${oneLine(path)} · sdtf`;
  byId("title").textContent = oneLine(path);
  try {
    const api = new Api(path);
    const [info, scene] = [api.get<Info>("info"), prepareScene(api)];
    await new Workspace(api, await info).load(scene);
  } catch (error) {
    fail(`${path} cannot be opened`, reason(error));
  }
}

async function start(): Promise<void> {
  const named = new URLSearchParams(location.search).get("asset");
  if (named) return openAsset(named);
  const assets = await listAssets(new Api());
  if (assets.length === 1 && assets[0]) return openAsset(assets[0].path);
  showCatalog(assets);
  showScreen("catalog");
  byId("asset-filter").focus();
}

setUpFrame();
addShortcuts({ "?": showHelp, t: switchTheme });
start().catch((error) => fail("The assets cannot be listed", reason(error)));
