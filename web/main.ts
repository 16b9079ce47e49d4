import { whyPageUnsupported } from "./support.js";

/** tools/bundle.ts wraps define.ts in this, so that an old browser never runs what it cannot. */
declare function defineElements(): void;

const apology = (lack: string) =>
  class extends HTMLElement {
    connectedCallback(): void {
      this.setAttribute("role", "alert");
      this.style.cssText = "display: block; padding: 20px; font: 16px / 1.5 sans-serif";
      if (!this.shadowRoot) this.attachShadow({ mode: "open" }).append(lack);
    }
  };

// A page may include the script more than once, and a server that renders pages may import it.
if (typeof customElements !== "undefined" && !customElements.get("option-scope")) {
  const lack = whyPageUnsupported();
  if (lack) customElements.define("option-scope", apology(lack));
  else defineElements();
}
