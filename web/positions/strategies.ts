// The core's strategies are built into the page, so that a position's name never lags behind its legs.

import strategies from "built:strategies";
import type { Catalog } from "../../wasm/catalog.js";
import type { Request } from "../../wasm/generated/request.js";
import { contractName } from "../describe.js";
import { recogniser } from "./strategy-names.js";

export const recognise = recogniser(strategies);

/** "Iron condor", or else the contract's name. */
export const positionName = (request: Request, catalog: Catalog) =>
  recognise(request)?.label ?? contractName(request, catalog);
