import type { CatalogField } from "../../wasm/catalog.js";

/** A slider's positions, and the values that they stand for. */
export interface Scale {
  min: number;
  max: number;
  step: number;
  positionOf(value: number): number;
  valueOf(position: number): number;
}

/** 1, 2 or 5 times a power of ten, and at most `size`. */
export function roundBelow(size: number): number {
  const power = 10 ** Math.floor(Math.log10(size));
  return ([5, 2].find((multiple) => multiple * power <= size) ?? 1) * power;
}

function linear(min: number, max: number): Scale {
  const step = roundBelow((max - min) / 140);
  return { min, max, step, positionOf: (value) => value, valueOf: (position) => Number(position.toPrecision(12)) };
}

/** Counts span powers of ten. Each position is a count with at most two significant digits. */
function counts(min: number, max: number): Scale {
  const stops: number[] = [];
  for (let count = min; count <= max; count += Math.max(1, roundBelow(count / 5))) stops.push(count);
  return {
    min: 0,
    max: stops.length - 1,
    step: 1,
    positionOf: (value) =>
      Math.max(
        stops.findLastIndex((stop) => stop <= value),
        0,
      ),
    valueOf: (position) => stops[position] ?? min,
  };
}

/** For a number with no usual span: from 0 to about twice its value. */
export function spanAround(value: number): [number, number] {
  const end = Math.abs(value) > 1e-12 ? 2 * Number(value.toPrecision(1)) : 1;
  return [Math.min(end, 0), Math.max(end, 0)];
}

/** Undefined for a field with no usual span. Amounts of money span multiples of `anchor`. */
export function scaleOf(field: CatalogField, anchor: number): Scale | undefined {
  if (field.usual && field.unit !== "money")
    return field.kind === "integer" ? counts(...field.usual) : linear(...field.usual);
  if (field.unit !== "money" || !(anchor > 1e-12 && anchor < 1e15)) return undefined;
  const middle = Number(anchor.toPrecision(1));
  const [least, most] = field.usual ?? [0.5, 1.5];
  return linear(Number((middle * least).toPrecision(3)), Number((middle * most).toPrecision(3)));
}
