// The styles are written in rem, to follow the reader's default font size. A host page may set its root to 10px or
// 62.5%, and CSS has no unit that ignores that, so we measure the default and put it in rem's place.

/** In px. The keyword `medium` is the browser's default, whatever the page sets. */
function measureDefault(): number {
  const probe = document.createElement("div");
  probe.style.cssText = "all: initial !important";
  document.documentElement.append(probe);
  const size = Number.parseFloat(getComputedStyle(probe).fontSize);
  probe.remove();
  // Firefox computes no styles in a hidden frame.
  return size || 16;
}

export const defaultFontSize = measureDefault();

const lengths = /(-?\d*\.?\d+)rem\b/g;

/** Declarations follow --rem, which a large screen raises. A query cannot read a variable, so it gets px. */
export function withOwnRem(css: string): string {
  return css
    .replace(/@(?:container|media)[^{]+/g, (query) =>
      query.replace(lengths, (_, size) => `${size * defaultFontSize}px`),
    )
    .replace(lengths, "calc($1 * var(--rem))");
}
