import type { Axis } from "./chart.js";

/**
 * The axis to draw, given the one drawn before. An axis that always fitted its curve would hide every change of scale,
 * so the old one stays while it holds the new curve and is not much too large for it.
 */
export function steadied(wanted: Axis, before: Axis | undefined): Axis {
  if (!before || before.label !== wanted.label || before.log !== wanted.log) return wanted;
  const warp = (domain: number[]) => (wanted.log ? domain.map(Math.log) : domain) as [number, number];
  const [low, high] = warp(wanted.domain);
  const [oldLow, oldHigh] = warp(before.domain);
  // The wanted domain has margins, which may be given up.
  const slack = 0.07 * (high - low);
  const holds = oldLow <= low + slack && oldHigh >= high - slack;
  return holds && high - low > 0.6 * (oldHigh - oldLow) ? { ...wanted, domain: before.domain } : wanted;
}
