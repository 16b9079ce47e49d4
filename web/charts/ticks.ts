import type { Axis } from "./chart.js";

/** Round values along an axis, about `count` of them. */
export function ticksOf({ domain: [least, most], log }: Axis, count: number): number[] {
  if (log && most / least > 30) {
    const [first, last] = [Math.ceil(Math.log10(least)), Math.floor(Math.log10(most))];
    const stride = Math.ceil((last - first + 1) / Math.max(count, 2));
    return Array.from({ length: Math.floor((last - first) / stride) + 1 }, (_, i) => Number(`1e${last - i * stride}`));
  }
  if (log && most / least > 3) {
    const power = 10 ** Math.floor(Math.log10(least));
    const ticks = [1, 2, 5, 10, 20, 50, 100, 200].map((multiple) => multiple * power);
    return ticks.filter((tick) => tick >= least && tick <= most);
  }
  const rough = (most - least) / Math.max(count, 3);
  const power = 10 ** Math.floor(Math.log10(rough));
  const step = ([1, 2, 5].find((multiple) => multiple * power * 1.4 >= rough) ?? 10) * power;
  const first = Math.ceil(least / step);
  return Array.from({ length: Math.floor(most / step) - first + 1 }, (_, i) => (first + i) * step);
}
