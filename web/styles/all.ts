// In the order of the cascade.

import chain from "./chain.css";
import charts from "./charts.css";
import controls from "./controls.css";
import dialogs from "./dialogs.css";
import form from "./form.css";
import layout from "./layout.css";
import legs from "./legs.css";
import lessons from "./lessons.css";
import masthead from "./masthead.css";
import print from "./print.css";
import profit from "./profit.css";
import quotes from "./quotes.css";
import { defaultFontSize, withOwnRem } from "./rem.js";
import results from "./results.css";
import termSheets from "./term-sheets.css";
import theme from "./theme.css";
import views from "./views.css";

export default [
  `:host, .page { --default-rem: ${defaultFontSize}px; --rem: ${defaultFontSize}px }`,
  theme,
  layout,
  controls,
  masthead,
  form,
  results,
  views,
  charts,
  profit,
  quotes,
  chain,
  lessons,
  dialogs,
  legs,
  termSheets,
  print,
].map(withOwnRem);
