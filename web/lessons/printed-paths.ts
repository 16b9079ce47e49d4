import type { Request } from "../../wasm/generated/request.js";
import { call, clewlow } from "./settings.js";

/** Clewlow and Strickland, Figure 4.6: the first five of their hundred antithetic pairs. */
export const printedPaths: Request = {
  ...clewlow,
  contract: call(100, 1),
  method: {
    type: "monte-carlo",
    antithetic: true,
    givenNormals: [[-0.8265], [-0.6445], [-0.9527], [-1.8013], [2.4056]],
  },
};
