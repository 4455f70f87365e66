// One person: how far everyone is from them, and their films or neighbours.

import { linkTo } from "./address.js";
import { ask } from "./api.js";
import { counted, element, notesOf, number, sentence } from "./dom.js";

export async function personView(state, about) {
  const hasFilms = about.films !== null;
  const verb = about.directed ? "Reaches" : "Connected to";
  const [own, table] = await Promise.all([
    ask(hasFilms ? "credits" : "neighbours", { name: state.person, forgive: true }),
    ask("distances", { source: state.person, forgive: true }),
  ]);
  const others = table.counts.reduce((sum, count) => sum + count) - 1;
  const summary = others
    ? `${verb} ${counted(others, "other person", "other people")}. The average distance is ${table.average.toFixed(2)}.`
    : `${verb} no one else.`;
  return {
    state: { ...state, person: own.name },
    title: own.name,
    summary: `${sentence(own.name)} ${summary}`,
    content: [
      element("h2", { tabindex: -1 }, own.name),
      element("p", { class: "soft" }, summary, table.unreachable > 0 && ` There is no chain to ${counted(table.unreachable, "person", "people")}.`),
      ...notesOf(own),
      element("h3", {}, "How far everyone is"),
      chart(table.counts),
      element("h3", {}, hasFilms ? counted(own.credits.length, "film") : counted(own.count, about.directed ? "outgoing link" : "link")),
      element("ul", { class: "credits" }, hasFilms ? films(own.credits) : neighbours(own)),
    ],
  };
}

function chart(counts) {
  const most = counts.reduce((a, b) => Math.max(a, b));
  const row = (count, degrees) => {
    const bar = element("div", { class: "bar" });
    bar.style.width = `${100 * count / most}%`;
    return element("tr", {}, element("th", { scope: "row" }, `${degrees}`), element("td", {}, number(count)), element("td", {}, bar));
  };
  const heading = (text) => element("th", { scope: "col" }, text);
  const body = element("tbody");
  counts.forEach((count, degrees) => body.append(row(count, degrees)));
  return element("table", { class: "chart" }, element("thead", {}, element("tr", {}, heading("Degrees"), heading("People"))), body);
}

function films(credits) {
  return credits.toSorted((a, b) => (b.year ?? 0) - (a.year ?? 0)).map(({ film, year }) =>
    element("li", {}, element("span", { class: "soft" }, `${year ?? "????"}`), element("cite", {}, film)));
}

function neighbours({ neighbours: names, count }) {
  const rest = count > names.length && element("li", { class: "soft" }, `and ${number(count - names.length)} more`);
  return [...names.map((name) => element("li", {}, linkTo({ person: name }, {}, name))), rest];
}
