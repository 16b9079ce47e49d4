import { defaultFontSize } from "../styles/rem.js";

/** The height that layout.css gives an element in a host page. A frame cannot see its host's window, so the screen stands in. */
function wantedHeight(): number {
  const rem = defaultFontSize;
  const browserBars = 9 * rem;
  return Math.max(32 * rem, Math.min(screen.availHeight - browserBars, Math.max(43 * rem, window.innerWidth / 2)));
}

/**
 * For a document that is nothing but this element. In a frame, it tells the page around it how tall it would like to be.
 * While it `fitsFrame`, its own height follows the frame's, and so cannot be the answer.
 */
export function fillPage(element: HTMLElement, fitsFrame: () => boolean): void {
  document.body.style.margin = "0";
  if (window.parent === window) return;
  // Canvas and other learning platforms listen for this message, as a JSON string. It holds nothing private.
  const report = () => {
    const height = Math.ceil(fitsFrame() ? wantedHeight() : element.getBoundingClientRect().height);
    window.parent.postMessage(JSON.stringify({ subject: "lti.frameResize", height }), "*");
  };
  new ResizeObserver(report).observe(element);
}
