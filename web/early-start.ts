// The worker starts while the rest of the script is set up, so this is imported first.

import { prepareEngine } from "./engine.js";

if (document.querySelector("option-scope[data-whole-page]")) prepareEngine();
