// A chain drawn from top to bottom: people in circles, and films as tickets between them.

import { linkTo } from "./address.js";
import { element, filmText } from "./dom.js";

function initials(name) {
  const letters = name.replace(/\(.*/, "").match(/(?<![\p{L}\p{N}'’])[\p{L}\p{N}]/gu) ?? ["?"];
  return (letters[0] + (letters.length > 1 ? letters.at(-1) : "")).toUpperCase();
}

/** `isPlain` draws no links, which in a game would lead to the answer. `beside` adds a control. */
export function personRow(name, { isEnd, isPlain, beside }) {
  return element("li", { class: isEnd ? "person end" : "person" },
    element("span", { class: "initials", "aria-hidden": true }, initials(name)),
    isPlain ? element("span", { class: "name" }, name) : linkTo({ person: name }, { class: "name" }, name),
    !isEnd && beside?.(name));
}

export function filmRow(link, { isPlain, beside }) {
  if (link.film === null) return element("li", { class: "link", "aria-hidden": true });
  const text = [element("cite", {}, link.film), link.year && element("small", {}, `${link.year}`)];
  const ticket = element("span", { class: "ticket" }, ...text);
  return element("li", { class: "link" },
    isPlain ? ticket : linkTo({ film: filmText(link) }, { class: "film" }, ticket),
    beside?.(filmText(link)));
}

/** The rows from `source` on. Whoever is `target` is drawn as an end. */
export function rowsOf(source, target, links, options = {}) {
  return [
    personRow(source, { ...options, isEnd: true }),
    ...links.flatMap((link) => [filmRow(link, options), personRow(link.to, { ...options, isEnd: link.to === target })]),
  ];
}

export function chainList(label, about, rows) {
  return element("ol", { class: about.directed ? "chain directed" : "chain", "aria-label": label }, rows);
}
