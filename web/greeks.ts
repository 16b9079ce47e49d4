import type { Greeks } from "../wasm/answers.js";

export interface GreekDisplay {
  name: keyof Greeks;
  label: string;
  per: string;
  /** From the API's units to the page's. */
  scale: number;
}

export const greekDisplays: GreekDisplay[] = [
  { name: "delta", label: "Delta", per: "", scale: 1 },
  { name: "gamma", label: "Gamma", per: "", scale: 1 },
  { name: "vega", label: "Vega", per: "per 1%", scale: 1 / 100 },
  { name: "theta", label: "Theta", per: "per day", scale: 1 / 365 },
  { name: "rho", label: "Rho", per: "per 1%", scale: 1 / 100 },
];
