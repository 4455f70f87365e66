// One person: how far everyone is from them, and their films or neighbours.

import { linkTo } from "./address.js";
import { ask } from "./api.js";
import { counted, element, filmText, notesOf, number, sentence } from "./dom.js";
import { personItem } from "./lists.js";

export async function personView(state, about) {
  const hasFilms = about.films !== null;
  const verb = about.directed ? "Reaches" : "Connected to";
  const [own, table, there] = await Promise.all([
    ask(hasFilms ? "credits" : "neighbours", { name: state.person, forgive: true }),
    ask("distances", { source: state.person, forgive: true }),
    state.at && ask("people", { source: state.person, at: state.at, forgive: true }),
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
      chart(table.counts, own.name, state.at),
      ...(there ? peopleAt(there, state.at, hasFilms) : [element("p", { class: "soft small" }, "Choose a bar to see who is there.")]),
      element("h3", {}, hasFilms ? counted(own.credits.length, "film") : counted(own.count, about.directed ? "outgoing link" : "link")),
      element("ul", { class: "credits" }, hasFilms ? films(own.credits) : neighbours(own)),
    ],
  };
}

function peopleAt({ count, people }, degrees, hasFilms) {
  const which = count > people.length ? `: the ${people.length} best known` : "";
  return [
    element("h3", {}, `${counted(count, "person", "people")} at ${counted(Number(degrees), "degree")}${which}`),
    element("ul", { class: "credits there" }, people.map(({ name, connections }) => personItem(name, "", counted(connections, hasFilms ? "film" : "link")))),
  ];
}

function chart(counts, person, chosen) {
  const most = counts.reduce((a, b) => Math.max(a, b));
  const row = (count, degrees) => {
    const bar = element("div", { class: "bar" });
    bar.style.width = `${100 * count / most}%`;
    const isChosen = chosen === `${degrees}`;
    const label = `${isChosen ? "Hide" : "List"} the people at ${counted(degrees, "degree")}`;
    const link = linkTo({ person, at: isChosen ? "" : `${degrees}` }, { id: `bar-${degrees}`, "aria-label": label, title: label }, bar);
    return element("tr", { class: isChosen ? "chosen" : "" }, element("th", { scope: "row" }, `${degrees}`), element("td", {}, number(count)), element("td", {}, link));
  };
  const heading = (text) => element("th", { scope: "col" }, text);
  const body = element("tbody");
  counts.forEach((count, degrees) => body.append(row(count, degrees)));
  return element("table", { class: "chart" }, element("thead", {}, element("tr", {}, heading("Degrees"), heading("People"))), body);
}

function films(credits) {
  return credits.toSorted((a, b) => (b.year ?? 0) - (a.year ?? 0)).map(({ film, year }) =>
    element("li", {}, element("span", { class: "soft" }, `${year ?? "????"}`), linkTo({ film: filmText({ film, year }) }, {}, element("cite", {}, film))));
}

function neighbours({ neighbours: names, count }) {
  const rest = count > names.length && element("li", { class: "soft" }, `and ${number(count - names.length)} more`);
  return [...names.map((name) => personItem(name)), rest];
}
