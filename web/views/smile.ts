import { html, nothing } from "lit";
import { OptionscopeError } from "../../wasm/error.js";
import { modelCapabilities } from "../capabilities.js";
import { chartOfPlot } from "../charts/from-plot.js";
import { call } from "../engine.js";
import { chainOn } from "../quotes/imply-chain.js";
import { fileBar, importPreview } from "../quotes/preview.js";
import { acrossModels } from "./across-models.js";
import { chainTable } from "./chain-table.js";
import { fittedSmile } from "./fitted.js";
import { fitSettings, rangeSetting } from "./fitting.js";
import { forwardsTable } from "./forwards.js";
import { modelRisk } from "./model-risk.js";
import { modelSmile } from "./model-smile.js";
import { residuals, surfacePicture } from "./one-fit.js";
import { assetSetting, Setting, type View, type ViewInput } from "./view.js";

const quotePictures = {
  quotes: "Quotes and fits",
  chain: "Chain to trade from",
  residuals: "Residuals of a fit",
  density: "Density implied by quotes",
  local: "Local volatility of quotes",
  risk: "Across fitted models",
  forwards: "Forwards",
  file: "The file",
};

function pictureSetting(input: ViewInput): Setting {
  const { localVolatility } = modelCapabilities(input);
  const isLocal = localVolatility === "price" || localVolatility === "surface";
  return new Setting("smile", "Show", {
    strike: "This model, by strike",
    expiry: "This model, by expiry",
    ...(isLocal ? { own: "This model's local volatility" } : {}),
    across: "Across models",
    ...quotePictures,
  });
}

const pictureIn = (input: ViewInput) => pictureSetting(input).in(input.settings);

export const smileView: View = {
  name: "smile",
  label: "Smile",

  controls(input, set, scene) {
    const { request, settings } = input;
    const picture = pictureIn(input);
    const isFitted = picture in quotePictures && !["forwards", "file"].includes(picture);
    return html`${pictureSetting(input).menu(settings, set)}
      ${picture in quotePictures || picture === "across" ? nothing : assetSetting(request).menu(settings, set)}
      ${isFitted ? [...(scene?.menus ?? []).map(({ name, label, options, chosen }) => new Setting(name, label, options, chosen)), ...(picture === "chain" ? [rangeSetting] : fitSettings)].map((setting) => setting.menu(settings, set)) : nothing}`;
  },

  tools(input, set, failure) {
    const picture = pictureIn(input);
    if (picture === "across") return nothing;
    const fault = failure && (failure instanceof OptionscopeError ? failure.field : "");
    return html`${fileBar(input.desk, picture in quotePictures)}
      ${picture === "file" ? importPreview(input.desk, fault, () => set({ smile: "quotes" })) : nothing}
      ${picture === "forwards" ? forwardsTable(input.desk, fault) : nothing}`;
  },

  async compute(input, options) {
    const picture = pictureIn(input);
    if (picture === "across") return acrossModels(input, options);
    if (picture === "own")
      return { chart: chartOfPlot(await call("localPlot", input.request, { signal: options.signal })) };
    if (!(picture in quotePictures)) return modelSmile(input, options, picture === "strike");
    const chain = await chainOn(input.desk, options.signal);
    if (picture === "quotes") return fittedSmile(input, chain, options);
    if (picture === "chain") return chainTable(input, chain);
    if (picture === "residuals") return residuals(input, chain, options);
    if (picture === "risk") return modelRisk(input, chain, options);
    if (picture === "density" || picture === "local")
      return surfacePicture(input, chain, options, picture === "density");
    // The file's own preview has the notes at its top.
    return picture === "file" ? {} : { lead: chain.notes.join(" ") };
  },
};
