// Making elements. Children that are strings become text nodes, so no name is ever read as markup.

export function element(tag, attributes = {}, ...children) {
  const drawn = ["svg", "path"].includes(tag);
  const node = drawn ? document.createElementNS("http://www.w3.org/2000/svg", tag) : document.createElement(tag);
  for (const [name, value] of Object.entries(attributes)) {
    if (typeof value === "function") node.addEventListener(name, value);
    else node.setAttribute(name, value);
  }
  node.append(...children.flat().filter(Boolean));
  return node;
}

export const number = (count) => count.toLocaleString("en", { notation: count > 1e15 ? "scientific" : "standard" });
export const counted = (count, noun, plural = `${noun}s`) => `${number(count)} ${count === 1 ? noun : plural}`;

export const sentence = (text) => text.endsWith(".") ? text : `${text}.`;

/** How the server took the names that were typed. */
export const notesOf = ({ notes = [] }) => notes.flatMap((note) => note.split("\n")).map((line) => element("p", { class: "soft" }, line));

/** A film as the API takes it back. */
export const filmText = ({ film, year }) => `${film} (${year ?? "????"})`;

/** Tells a screen reader. */
export function announce(text) {
  document.getElementById("status").textContent = text;
}

export function notice(title, text, ...actions) {
  return element("section", { class: "notice" },
    element("h2", { tabindex: -1 }, title),
    element("p", { class: "soft" }, text),
    element("div", { class: "actions" }, ...actions));
}

/** Shares an address, with any text before it, or else copies them. */
export async function share(button, url, text = "") {
  const whole = [text, url].filter(Boolean).join("\n");
  try {
    if (navigator.share) return await navigator.share({ title: document.title, text, url });
    await navigator.clipboard.writeText(whole);
    announce(button.textContent = text ? "Result copied" : "Link copied");
  } catch (error) {
    // A page that is not on HTTPS or loopback has no clipboard.
    if (error.name !== "AbortError") prompt("Copy this:", whole);
  }
}
