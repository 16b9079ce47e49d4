/** For a document that is nothing but this element. In a frame, it tells the page around it how tall it is. */
export function fillPage(element: HTMLElement): void {
  document.body.style.margin = "0";
  if (window.parent === window) {
    element.style.minHeight = "100vh";
    return;
  }
  // Canvas and other learning platforms listen for this message, as a JSON string. It holds nothing private.
  const report = () =>
    window.parent.postMessage(
      JSON.stringify({ subject: "lti.frameResize", height: Math.ceil(element.getBoundingClientRect().height) }),
      "*",
    );
  new ResizeObserver(report).observe(element);
}
