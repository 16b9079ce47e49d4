/**
 * A host's shortcuts spare its own fields, but from outside a shadow root ours do not look like fields. So keys stop at
 * the element, as they would at a frame. Tab goes on, for a host that manages focus; so does Escape, unless it is closing
 * a dialog of ours. Neither does if a term sheet's editor has used it.
 */
export function keepKeysWithin(element: HTMLElement): void {
  for (const type of ["keydown", "keypress", "keyup"] as const) {
    element.addEventListener(type, (event) => {
      const isForHost =
        event.key === "Tab" || (event.key === "Escape" && !element.shadowRoot?.querySelector("dialog[open]"));
      if (!isForHost || event.defaultPrevented) event.stopPropagation();
    });
  }
}
