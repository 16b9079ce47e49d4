// Keeping labels apart. All in pixels.

export interface Box {
  left: number;
  top: number;
  right: number;
  bottom: number;
}

/** A size of text, and what it measures. */
export interface Lettering {
  fontSize: number;
  widthOf(text: string): number;
}

export const overlap = (a: Box, b: Box) => a.left < b.right && b.left < a.right && a.top < b.bottom && b.top < a.bottom;

/**
 * Centres for items along a line, in their order, that do not overlap and are nearest in least squares to the wanted
 * ones, which must increase. Neighbours that collide are pooled into a block, as in isotonic regression.
 */
export function spread(items: { wanted: number; size: number }[], [from, to]: [number, number]): number[] {
  const blocks: { count: number; size: number; sumOfStarts: number }[] = [];
  const startOf = ({ count, size, sumOfStarts }: (typeof blocks)[number]) =>
    Math.max(Math.min(sumOfStarts / count, to - size), from);
  for (const { wanted, size } of items) {
    let block = { count: 1, size, sumOfStarts: wanted - size / 2 };
    for (let last = blocks.at(-1); last && startOf(last) + last.size > startOf(block); last = blocks.at(-1)) {
      blocks.pop();
      block = {
        count: last.count + block.count,
        size: last.size + block.size,
        sumOfStarts: last.sumOfStarts + block.sumOfStarts - block.count * last.size,
      };
    }
    blocks.push(block);
  }
  const centres: number[] = [];
  for (const block of blocks) {
    let edge = startOf(block);
    for (const { size } of items.slice(centres.length, centres.length + block.count)) {
      centres.push(edge + size / 2);
      edge += size;
    }
  }
  return centres;
}
