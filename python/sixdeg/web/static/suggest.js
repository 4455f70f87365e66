// A name box that suggests as you type: the ARIA combobox pattern.

import { ask } from "./api.js";
import { announce, counted, element } from "./dom.js";

export function suggestIn(input, onChosen) {
  const list = element("ul", { id: `${input.id}-names`, role: "listbox", "aria-label": "Suggestions", hidden: "" });
  input.after(list);
  for (const [name, value] of Object.entries({
    role: "combobox", "aria-autocomplete": "list", "aria-controls": list.id, "aria-expanded": false,
  })) input.setAttribute(name, value);

  let names = [], active = -1, wanted = null, asking = false;

  function highlight(place) {
    active = place;
    [...list.children].forEach((option, at) => option.setAttribute("aria-selected", at === place));
    if (place < 0) input.removeAttribute("aria-activedescendant");
    else input.setAttribute("aria-activedescendant", list.children[place].id);
  }

  function offer(matches) {
    names = matches.map((match) => match.name);
    list.replaceChildren(...matches.map(({ name, film, year, connections }, place) =>
      element("li", { id: `${list.id}-${place}`, role: "option", click: () => choose(name) },
        element("strong", {}, name),
        element("small", { class: "soft" }, film ? [film, year && ` (${year})`] : counted(connections, "link")))));
    list.hidden = !names.length;
    input.setAttribute("aria-expanded", !list.hidden);
    highlight(-1);
  }

  function close() {
    wanted = null;
    offer([]);
  }

  function choose(name) {
    input.value = name;
    close();
    onChosen();
  }

  // One request is out at a time, so fast typing neither floods the server nor gets stale answers.
  async function refresh() {
    wanted = input.value.trim();
    if (!wanted) close();
    if (asking) return;
    asking = true;
    for (let asked; wanted && asked !== wanted;) {
      asked = wanted;
      const { matches } = await ask("find", { q: asked, limit: 6 }).catch(() => ({ matches: [] }));
      if (asked === wanted) {
        offer(matches);
        announce(counted(matches.length, "suggestion"));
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
    if (step && names.length) highlight((from + step + names.length) % names.length);
    else if (step) refresh();
    else if (event.key === "Enter" && active >= 0) choose(names[active]);
    else if (event.key === "Escape") close();
    else return;
    event.preventDefault();
  });
}
