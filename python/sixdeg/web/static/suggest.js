// A name box that suggests as you type: the ARIA combobox pattern.

import { ask } from "./api.js";
import { announce, counted, element } from "./dom.js";

/** `optionsOf` makes options of what the server found. Each has a `value`, a `text` and a `detail`. */
export function suggestIn(input, optionsOf, onChosen) {
  const list = element("ul", { id: `${input.id}-names`, role: "listbox", "aria-label": "Suggestions", hidden: "" });
  input.after(list);
  for (const [name, value] of Object.entries({
    role: "combobox", "aria-autocomplete": "list", "aria-controls": list.id, "aria-expanded": false,
  })) input.setAttribute(name, value);

  let options = [], active = -1, wanted = null, asking = false;

  function highlight(place) {
    active = place;
    [...list.children].forEach((option, at) => option.setAttribute("aria-selected", at === place));
    if (place < 0) input.removeAttribute("aria-activedescendant");
    else input.setAttribute("aria-activedescendant", list.children[place].id);
  }

  function offer(offered) {
    options = offered;
    list.replaceChildren(...options.map((option, place) =>
      element("li", { id: `${list.id}-${place}`, role: "option", click: () => choose(option) },
        element("strong", {}, option.text),
        option.detail && element("small", { class: "soft" }, option.detail))));
    list.hidden = !options.length;
    input.setAttribute("aria-expanded", !list.hidden);
    highlight(-1);
  }

  function close() {
    wanted = null;
    offer([]);
  }

  function choose(option) {
    input.value = option.value;
    close();
    onChosen(option);
  }

  // One request is out at a time, so fast typing neither floods the server nor gets stale answers.
  async function refresh() {
    wanted = input.value.trim();
    if (!wanted) close();
    if (asking) return;
    asking = true;
    for (let asked; wanted && asked !== wanted;) {
      asked = wanted;
      const found = await ask("find", { q: asked, limit: 6 }).then(optionsOf, () => []);
      if (asked === wanted) {
        offer(found);
        announce(counted(found.length, "suggestion"));
      }
    }
    asking = false;
  }

  input.addEventListener("input", refresh);
  input.addEventListener("focus", () => input.select());
  input.addEventListener("blur", close);
  input.form.addEventListener("submit", close);
  list.addEventListener("mousedown", (event) => event.preventDefault());
  input.addEventListener("keydown", (event) => {
    const step = { ArrowDown: 1, ArrowUp: -1 }[event.key];
    if (event.isComposing) return;
    const from = active < 0 && step < 0 ? 0 : active;
    if (step && options.length) highlight((from + step + options.length) % options.length);
    else if (step) refresh();
    else if (event.key === "Enter" && active >= 0) choose(options[active]);
    else if (event.key === "Escape") close();
    else return;
    event.preventDefault();
  });
}
