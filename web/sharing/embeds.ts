// The three ways to embed a state.

import page from "../index.html";
import type { PageState } from "../state.js";
import { attributesOf, tag } from "./attributes.js";
import { toFragment } from "./link.js";
import { scriptAddress, scriptText } from "./own-script.js";

const isServed = () => location.protocol.startsWith("http");

/** Empty for a page opened from a file, which nobody else can reach. */
export const ownAddress = () => (isServed() ? location.href.replace(/[?#].*$/, "") : "");

export const exampleAddress = "https://example.org/optionscope/";

export function iframeFor(state: PageState, address: string, title: string, height: number): string {
  return tag("iframe", {
    src: address.replace(/#.*$/, "") + toFragment(state),
    title,
    width: "100%",
    height: String(height),
    loading: "lazy",
    style: "border: 0",
  });
}

export function scriptFor(state: PageState, address: string): string {
  const src =
    (address === ownAddress() && scriptAddress) || `${address.replace(/\/[^/]*\.html?$|\/?$/i, "")}/optionscope.js`;
  return `${tag("script", { src, defer: "" })}\n${tag("option-scope", attributesOf(state))}`;
}

export function fileFor(state: PageState): string {
  return page
    .replace(/<option-scope[^>]*>/, () =>
      tag("option-scope", { "data-whole-page": "", ...attributesOf(state) }).replace("</option-scope>", ""),
    )
    .replace(/<script src[^>]*>/, () => `<script>${scriptText()}`);
}
