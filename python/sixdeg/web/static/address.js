// The page's whole state, which lives in its address.

import { query } from "./api.js";
import { element } from "./dom.js";

export function currentState() {
  const given = new URLSearchParams(location.search);
  const [source, target, years, person] = ["source", "target", "years", "person"].map((key) => given.get(key) ?? "");
  const chain = Math.min(Math.max(parseInt(given.get("chain"), 10) || 1, 1), 1e15);
  return { source, target, years, person, chain, avoid: given.getAll("avoid") };
}

export function addressOf(state) {
  return `?${query({ ...state, chain: state.chain > 1 && state.chain })}`;
}

/** A link to another state. It is a real link, so it can be copied or opened in a new tab. */
export function linkTo(state, attributes, ...children) {
  return element("a", { href: addressOf(state), "data-local": "", ...attributes }, ...children);
}
