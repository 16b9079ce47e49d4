// The ways to reduce a simulation's variance that the Methods view compares.

import type { MonteCarloMethod, Request } from "../../wasm/generated/request.js";
import { hasVarianceSchemes, type RequestInCatalog } from "../capabilities.js";

export interface Technique {
  name: string;
  label: string;
  settings: Partial<MonteCarloMethod>;
}

export const plain: Technique = { name: "plain", label: "Plain", settings: {} };

const standard: Technique[] = [
  plain,
  { name: "antithetic", label: "Antithetic", settings: { antithetic: true } },
  { name: "european", label: "European control", settings: { controls: ["european"] } },
  { name: "geometric", label: "Geometric control", settings: { controls: ["geometric"] } },
  { name: "delta", label: "Delta hedge", settings: { controls: ["delta"] } },
  { name: "delta-gamma", label: "Delta and gamma hedge", settings: { controls: ["delta", "gamma"] } },
  { name: "importance", label: "Importance sampling", settings: { importance: true } },
  { name: "stratified", label: "Stratified", settings: { sampling: "stratified" } },
  { name: "latin-hypercube", label: "Latin hypercube", settings: { sampling: "latin-hypercube" } },
  { name: "faure", label: "Faure", settings: { sampling: "faure" } },
  { name: "sobol", label: "Sobol", settings: { sampling: "sobol" } },
];

const forRandomVariance: Technique[] = [
  {
    name: "delta-gamma-vega",
    label: "Delta, gamma and vega hedge",
    settings: { controls: ["delta", "gamma", "vega"] },
  },
  { name: "mixing", label: "Mixing", settings: { mixing: true } },
];

const ownMethod = (request: Request) => (request?.method?.type === "monte-carlo" ? request.method : undefined);

/** With the form's own mix last, if it has one. Each is tried on many random paths, so given normals are left out. */
export function techniquesFor(input: RequestInCatalog): Technique[] {
  const own = ownMethod(input.request);
  const reducesVariance =
    own &&
    (own.antithetic || own.importance || own.mixing || own.controls?.length || (own.sampling ?? "pseudo") !== "pseudo");
  const all = hasVarianceSchemes(input)
    ? [...standard.slice(0, 6), ...forRandomVariance, ...standard.slice(6)]
    : standard;
  return reducesVariance
    ? [...all, { name: "own", label: "Your settings", settings: { ...own, givenNormals: undefined } }]
    : all;
}

/** It keeps the form's seed and steps. An antithetic pair counts as two of the paths, so that the work is equal. */
export function requestWith(request: Request, technique: Technique, paths: number): Request {
  const { seed, steps, scheme, factorization } = ownMethod(request) ?? {};
  const samples = technique.settings.antithetic ? paths / 2 : paths;
  return {
    ...request,
    greeks: false,
    method: { seed, steps, scheme, factorization, ...technique.settings, type: "monte-carlo", paths: samples },
  };
}
