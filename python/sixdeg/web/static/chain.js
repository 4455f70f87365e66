// The answer for two people.

import { linkTo } from "./address.js";
import { ask } from "./api.js";
import { counted, element, notesOf, notice, number, sentence, share } from "./dom.js";
import { chainList, rowsOf } from "./links.js";
import { picture } from "./picture.js";

const PAGE = 50;

export async function chainView(state, about) {
  const { avoid, years } = state;
  const offset = state.chain - 1 - (state.chain - 1) % PAGE;
  const answer = await ask("chains", { source: state.source, target: state.target, avoid, years, offset, limit: PAGE, prefer: "famous", forgive: true });
  if (answer.count && state.chain > answer.count) return chainView({ ...state, chain: 1 }, about);

  const { source, target, count, degrees } = answer;
  const meant = { ...state, source, target };
  const guesses = notesOf(answer);
  const view = { state: meant, title: `${source} to ${target}` };

  if (!count) {
    const filtered = Boolean(avoid.length || years) && (await ask("path", { source, target })).degrees !== null;
    const why = filtered ? "with these left out. Put something back." : "in this data.";
    const ends = about.directed ? `leads from ${source} to ${target}` : `connects ${source} and ${target}`;
    const back = about.directed && linkTo({ ...meant, source: target, target: source }, { class: "button" }, "Try the other way");
    const none = notice("No chain", `Nothing ${ends} ${why}`, ...filters(meant), back);
    return { ...view, summary: none.innerText, content: [...guesses, none] };
  }
  const links = answer.chains[state.chain - 1 - offset];
  const order = state.chain === 1 ? "The best known" : `Chain ${number(state.chain)}`;
  const place = count === 1 ? "The only shortest chain." : `${order} of ${number(count)} that are as short.`;
  const next = { ...meant, chain: state.chain < count ? state.chain + 1 : 1 };
  const story = links.map((link) => sentence(link.film ? `${link.from} was in ${link.film} with ${link.to}` : `${link.from} is linked to ${link.to}`));
  return {
    ...view,
    summary: [`${counted(degrees, "degree")}.`, ...story].join(" "),
    content: [
      element("h2", { tabindex: -1 }, element("em", {}, counted(degrees, "degree")), about.directed ? " away" : " apart"),
      element("p", { class: "soft" }, degrees ? place : "That is the same person."),
      ...guesses,
      element("div", { class: "actions" }, ...filters(meant)),
      drawn(meant, links, about),
      element("div", { class: "actions" },
        count > 1 && linkTo(next, { id: "another", class: "button" }, "Another one"),
        element("button", { click: (event) => share(event.currentTarget, location.href) }, "Share")),
      count > 1 && element("h3", {}, "The shortest chains together"),
      count > 1 && picture(meant, answer, offset),
    ],
  };
}

function drawn(state, links, about) {
  const strike = (what) => linkTo(
    { ...state, chain: 1, avoid: [...state.avoid, what] },
    { class: "button round", "aria-label": `Strike out ${what}`, title: `Strike out ${what}` },
    element("svg", { viewBox: "0 0 24 24", "aria-hidden": true }, element("path", { d: "M6 6l12 12M18 6 6 18" })));
  return chainList("The chain", about, rowsOf(state.source, state.target, links, { beside: strike }));
}

/** What is left out, each as a link that puts it back. */
function filters(state) {
  const chip = (change, label, ...text) =>
    linkTo({ ...state, chain: 1, ...change }, { class: "button chip", "aria-label": label, title: label }, ...text, "↺");
  return [
    ...state.avoid.map((what) =>
      chip({ avoid: state.avoid.filter((other) => other !== what) }, `Put back ${what}`, element("s", {}, what))),
    state.years && chip({ years: "" }, "Use all years", element("span", {}, `Years ${state.years.replace("-", "–")}`)),
  ];
}
