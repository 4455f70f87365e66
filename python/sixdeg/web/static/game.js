// The game. Its rules are the server's, and its state is in the address.

import { addressOf, linkTo } from "./address.js";
import { ask } from "./api.js";
import { counted, element, filmText, share } from "./dom.js";
import { chainList, filmRow, personRow, rowsOf } from "./links.js";
import { suggestIn } from "./suggest.js";

const KINDS = { daily: "Pair of the day", easy: "Easy", medium: "Medium", hard: "Hard" };

const kept = ({ source, target, step, hints, misses, clues, has_given_up }) => ({ source, target, step, hints, misses, clues, has_given_up });

/** `move` is an action to play, or nothing. `play` shows the game again after one. */
export async function gameView(state, about, move, play) {
  const isDaily = state.play === "daily";
  const difficulty = isDaily || !KINDS[state.play] ? "medium" : state.play;
  const pair = state.source && state.target ? state : await ask("puzzle", { daily: isDaily, difficulty });
  const game = await ask("game", { ...kept(pair), ...move });
  const start = { play: state.play, day: pair.day, source: game.source, target: game.target };
  const kind = [KINDS[state.play] ?? "A game", pair.day].filter(Boolean).join(" · ");
  const body = game.wants ? playing(game, about, move, play) : ending(game, about, start);
  return {
    state: { ...start, ...kept(game) },
    title: `Connect ${game.source} to ${game.target}`,
    summary: game.wants ? [game.reply.text || game.clue, `${game.question}.`].join(" ") : game.result,
    content: [element("p", { class: "soft kind" }, kind), ...body],
  };
}

function playing(game, about, move, play) {
  const plain = { isPlain: true };
  const said = game.reply.kind !== "right" && game.reply.text !== game.clue && game.reply.text;
  const action = (name, text, isOff) => element("button", {
    id: name, type: "button", "aria-disabled": Boolean(isOff), click: () => isOff || play({ action: name }),
  }, text);
  const turn = element("li", { class: "link turn" },
    guessForm(game, game.reply.kind === "unknown" ? move.guess : "", play),
    said && element("p", { class: `said ${game.reply.kind}` }, said),
    game.clue && element("p", { class: "said clue" }, game.clue));
  return [
    element("h2", { tabindex: -1, class: "task" }, "Connect ", element("em", {}, game.source), " to ", element("em", {}, game.target)),
    chainList("Your chain", about, [
      ...rowsOf(game.source, game.target, game.links, plain),
      game.film && filmRow(game.film, plain),
      turn,
      personRow(game.target, { ...plain, isEnd: true }),
    ]),
    element("div", { class: "actions" },
      action("hint", game.clues ? "Tell me" : "Hint", game.clues > 1),
      action("undo", "Undo", !game.step.length),
      action("give_up", "Give up")),
    element("p", { class: "soft small" }, `${counted(game.hints, "hint")} · ${counted(game.misses, "miss", "misses")}`),
  ];
}

/** Its suggestions come from all of the data and say nothing of anyone's films. They only help to spell. */
function guessForm(game, text, play) {
  const input = element("input", { id: "guess", required: "", maxlength: 1000, spellcheck: false, enterkeyhint: "go", value: text });
  const submit = (event) => {
    event.preventDefault();
    play({ action: "guess", guess: input.value.trim() });
  };
  const form = element("form", { autocomplete: "off", submit },
    element("label", { for: "guess" }, game.question),
    element("div", { class: "guess" }, element("div", { class: "box" }, input), element("button", { class: "primary" }, "Add")));
  const optionsOf = ({ matches, films }) => game.wants === "film"
    ? films.map((film) => ({ value: filmText(film), text: filmText(film) }))
    : matches.map(({ name }) => ({ value: name, text: name }));
  suggestIn(input, optionsOf, () => form.requestSubmit());
  return form;
}

function ending(game, about, start) {
  const isShortest = game.links.length === game.shortest.length;
  const heading = game.has_given_up
    ? ["It can be done in ", element("em", {}, counted(game.shortest.length, "link"))]
    : [isShortest ? "Perfect: " : "Connected in ", element("em", {}, counted(game.links.length, "link"))];
  const column = (title, links) => element("section", {},
    element("h3", {}, title), chainList(title, about, rowsOf(game.source, game.target, links)));
  const address = new URL(addressOf(start), location).href;
  return [
    element("h2", { tabindex: -1 }, ...heading),
    element("p", { class: "soft" }, game.result.split("\n")[1]),
    element("div", { class: "beside" }, game.links.length > 0 && column("Your chain", game.links), column("A shortest chain", game.shortest)),
    element("div", { class: "actions" },
      element("button", { class: "primary", click: (event) => share(event.currentTarget, address, game.result) }, "Share the result"),
      linkTo({ play: KINDS[start.play] && start.play !== "daily" ? start.play : "medium" }, { class: "button" }, "Another pair")),
  ];
}
