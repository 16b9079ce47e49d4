import { whyUnsupported } from "../wasm/support.js";

/** The bundler runs a required module only when it is reached, so an old browser never meets what it cannot run. */
declare function require(path: "./engine.js"): typeof import("./engine.js");
declare function require(path: "./define.js"): typeof import("./define.js");

const lack = whyUnsupported();

class Apology extends HTMLElement {
  connectedCallback(): void {
    this.setAttribute("role", "alert");
    this.style.cssText = "display: block; padding: 20px; font: 16px / 1.5 sans-serif";
    if (!this.shadowRoot) this.attachShadow({ mode: "open" }).append(lack ?? "");
  }
}

// A page may include the script more than once.
if (!customElements.get("option-scope")) {
  if (lack) {
    customElements.define("option-scope", Apology);
  } else {
    // The worker starts while the rest is set up.
    if (document.querySelector("option-scope[data-whole-page]")) require("./engine.js").prepareEngine();
    require("./define.js").define();
  }
}
