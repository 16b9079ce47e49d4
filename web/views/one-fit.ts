// One fit up close: its residuals, or the surface's density and local volatility.

import type { RunOptions } from "../../wasm/scheduler.js";
import { extent } from "../charts/chart.js";
import { chartOfPlot } from "../charts/from-plot.js";
import { call } from "../engine.js";
import type { Chain } from "../quotes/chain.js";
import { candidatesIn } from "../quotes/fits.js";
import { chosenExpiry, fitError, fitNamed, inPercent, menuOf } from "./fitting.js";
import type { Scene, ViewInput } from "./view.js";

export async function residuals(input: ViewInput, chain: Chain, { signal }: RunOptions<Scene>): Promise<Scene> {
  const [expiry, expiryMenu] = chosenExpiry(input, chain);
  const modelMenu = menuOf("fit-model", "Model", candidatesIn(input.catalog), input.settings, "heston");
  const fit = await fitNamed(modelMenu.chosen, input, chain, signal);
  const missesOf = (isChosen: boolean) =>
    [...fit.volatilities]
      .filter(([quote]) => (quote.expiry === expiry.expiry) === isChosen)
      .map(([{ strike, volatility = 0 }, fitted]) => inPercent(strike, (fitted ?? Number.NaN) - volatility));
  const scatters = [
    { name: expiry.name, tone: "accent" as const, points: missesOf(true) },
    { name: "Other expiries", tone: "neutral" as const, points: missesOf(false) },
  ].filter(({ points }) => points.length > 0);
  const points = scatters.flatMap((each) => each.points);
  return {
    chart: {
      caption: `${fit.label} less the quotes, in implied volatility. A pattern shows what the model cannot do; a scatter is the quotes' own noise. The root mean square is ${fitError(fit)} points.`,
      x: {
        label: "Strike",
        domain: extent(
          points.map(([x]) => x),
          0.03,
        ),
      },
      y: { label: "Model less quote (points)", domain: extent([-0.05, 0.05, ...points.map(([, y]) => y)], 0.08) },
      lines: [],
      scatters,
      rules: [{ axis: "y", at: 0, label: "" }],
      readout: "nearest",
      listsPoints: true,
    },
    menus: [expiryMenu, modelMenu],
  };
}

export async function surfacePicture(
  input: ViewInput,
  chain: Chain,
  { signal }: RunOptions<Scene>,
  density: boolean,
): Promise<Scene> {
  const [{ expiry, forward }, expiryMenu] = chosenExpiry(input, chain);
  const { model } = (await fitNamed("local-volatility", input, chain, signal)).found;
  const contract = { type: "vanilla", right: "call", strike: forward, expiry } as const;
  return {
    chart: chartOfPlot(await call("localPlot", { market: chain.market, model, contract, density }, { signal })),
    menus: [expiryMenu],
  };
}
