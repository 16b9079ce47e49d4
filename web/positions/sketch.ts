import strategies from "built:strategies";
import { html, nothing, type TemplateResult } from "lit";

const [width, height, margin] = [60, 32, 2];

/** A strategy's profit at its first expiry against the price, with gain and loss shaded. */
export function sketch(name: string | undefined): TemplateResult | typeof nothing {
  const profits = strategies.find((strategy) => strategy.name === name)?.profits;
  if (!profits) return nothing;
  // Without a least span, the interest on a box would fill the picture.
  const [least, most] = [Math.min(-5, ...profits), Math.max(5, ...profits)];
  const yOf = (profit: number) => (margin + ((height - 2 * margin) * (most - profit)) / (most - least)).toFixed(1);
  const through = (values: number[]) =>
    values.map((profit, i) => `${((width * i) / (values.length - 1)).toFixed(1)},${yOf(profit)}`).join(" ");
  const area = (side: (a: number, b: number) => number) =>
    `0,${yOf(0)} ${through(profits.map((profit) => side(profit, 0)))} ${width},${yOf(0)}`;
  return html`<svg class="sketch" viewBox="0 0 ${width} ${height}" aria-hidden="true">
    <polygon class="gain" points=${area(Math.max)} /><polygon class="loss" points=${area(Math.min)} />
    <path d="M0 ${yOf(0)}H${width}" /><polyline points=${through(profits)} />
  </svg>`;
}
