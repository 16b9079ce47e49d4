import type { Catalog } from "../../wasm/catalog.js";
import type { MethodVerdict, Strategy } from "../../wasm/generated/answers.js";
import type { Request } from "../../wasm/generated/request.js";
import { modelCapabilities } from "../capabilities.js";
import { call } from "../engine.js";
import { valueAt } from "../paths.js";
import type { Draft } from "./draft.js";

/** What the core says about a request, to guide the form's menus. */
export interface Advice {
  verdicts: MethodVerdict[];
  strategies: Strategy[];
}

/** The contract's expiry, or the latest among its legs; a year if it has none. */
export function expiryOf(request: Request): number {
  const holders = [request, valueAt(request, "contract.legs")].flat();
  return (
    holders.reduce<number>((latest, each) => Math.max(latest, Number(valueAt(each, "contract.expiry")) || 0), 0) || 1
  );
}

/** A refusal leaves a list empty. The price reports it. */
export async function adviceOn(request: Request, spot: number, signal: AbortSignal | undefined): Promise<Advice> {
  const expiry = expiryOf(request);
  const isPortfolio = valueAt(request, "contract.type") === "portfolio";
  return {
    verdicts: await call("methodsFor", request, { signal }).catch(() => []),
    strategies: isPortfolio ? await call("strategies", { spot, expiry }, { signal }).catch(() => []) : [],
  };
}

/** Rescales a newly chosen model to the old one's at-the-money volatility, unless the user has edited it meanwhile. */
export async function keepVolatility(draft: Draft, before: Request, catalog: Catalog): Promise<void> {
  const to = draft.request.model;
  const { model } = await call("matchedModel", { ...before, to }).catch(() => ({ model: undefined }));
  if (!model || draft.request.model !== to) return;
  const rounded = (_: string, value: unknown) =>
    typeof value === "number" && !Number.isInteger(value) ? Number(value.toPrecision(3)) : value;
  // Observed returns are data, and stay as they were given.
  if (!modelCapabilities({ request: draft.request, catalog }).isEmpirical)
    draft.set("model", JSON.parse(JSON.stringify(model, rounded)));
}
