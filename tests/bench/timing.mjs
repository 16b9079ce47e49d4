export const median = (items, sizeOf = (item) => item) => [...items].sort((a, b) => sizeOf(a) - sizeOf(b))[items.length >> 1];
