// The core's strategies are built into the page, so that a position's name never lags behind its legs.

import strategies from "built:strategies";
import type { Catalog } from "../../wasm/catalog.js";
import type { Strategy } from "../../wasm/generated/answers.js";
import type { Request } from "../../wasm/generated/request.js";
import { contractName } from "../describe.js";
import { recogniser } from "./strategy-names.js";

export const recognise = recogniser(strategies);

/** "Iron condor", or else the contract's name. */
export const positionName = (request: Request, catalog: Catalog) =>
  recognise(request)?.label ?? contractName(request, catalog);

const outlooks: Record<Strategy["outlook"], { title: string; view: string }> = {
  bullish: { title: "Bullish", view: "the price will rise" },
  bearish: { title: "Bearish", view: "the price will fall" },
  neutral: { title: "Neutral", view: "the price will move little" },
  volatile: { title: "Volatile", view: "the price will move far" },
  "locked-in": { title: "Locked in", view: "the same at any price" },
};

/** Within each group, the simplest come first. */
export const byOutlook = (all: Strategy[]) =>
  Object.entries(outlooks).map(([outlook, heading]) => ({
    ...heading,
    members: all
      .filter((strategy) => strategy.outlook === outlook)
      .sort((a, b) => a.contract.legs.length - b.contract.legs.length),
  }));
