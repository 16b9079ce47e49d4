import "./early-start.js";
import { ChartElement } from "./charts/chart-element.js";
import { Tree } from "./charts/tree.js";
import { OptionScope } from "./element.js";
import { EmbedDialog } from "./sharing/embed-dialog.js";
import { SheetElement } from "./term-sheets/editor-element.js";

customElements.define("option-scope-chart", ChartElement);
customElements.define("option-scope-tree", Tree);
customElements.define("option-scope-embed", EmbedDialog);
customElements.define("option-scope-sheet", SheetElement);
customElements.define("option-scope", OptionScope);
