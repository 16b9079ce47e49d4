import { Chart } from "./charts/chart.js";
import { Tree } from "./charts/tree.js";
import { OptionScope } from "./element.js";

// A page may include the script more than once.
if (!customElements.get("option-scope")) {
  customElements.define("option-scope-chart", Chart);
  customElements.define("option-scope-tree", Tree);
  customElements.define("option-scope", OptionScope);
}
