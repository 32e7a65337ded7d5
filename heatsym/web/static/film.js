// The temperature in time, with a partial sum and the user's own curve over it.

import { byId, element, say } from "./dom.js";
import { GRADIENT, drawCurves, drawMap } from "./drawing.js";
import { latest } from "./server.js";

const FRAME_MILLISECONDS = 100;
const [time, terms, message] = ["time", "terms", "graph-message"].map(byId);
let problem, answer, film, partial, yours, timer;

const values = () =>
  JSON.stringify(Object.fromEntries([...byId("constants").querySelectorAll("input")].map((input) => [input.name, input.value])));

const askFilm = latest("temperatures", (reply) => {
  say(message, reply.error, true);
  film = reply.error ? null : reply;
  byId("film").hidden = !film;
  if (!film) return;
  time.max = film.times.length - 1;
  terms.max = film.most_terms || terms.max;
  for (const control of document.querySelectorAll(".terms")) control.hidden = !film.most_terms;
  byId("map-figure").hidden = !film.maps;
  draw();
  requestPartialSum();
  drawAnswer(answer);
});

const askPartialSum = latest("partial_sum", (reply, fields) => {
  if (reply.error) say(message, reply.error, true);
  partial = reply.error ? null : { ...reply, terms: fields.terms };
  draw();
});

const askAnswer = latest("answer_curve", (reply) => {
  say(message, reply.error);
  yours = reply.error ? null : reply;
  draw();
});

function requestPartialSum() {
  byId("terms-shown").value = `up to ${terms.value}`;
  askPartialSum(film?.most_terms ? { problem, values: values(), terms: terms.value } : null);
}

function load(canDraw) {
  stop();
  film = partial = yours = null;
  askPartialSum(null);
  askAnswer(null);
  say(message, canDraw ? "Drawing…" : "There is nothing to draw, since the problem leaves a function unspecified.");
  askFilm(canDraw ? { problem, values: values() } : null);
}

export function showFilm(newProblem, constants, unspecified) {
  [problem, answer, time.value] = [newProblem, null, 0];
  byId("film").hidden = true;
  const field = ({ name, label, value }) =>
    element("label", {}, `${label} = `, element("input", { type: "text", name, value, spellcheck: false }));
  byId("constants").replaceChildren(...(constants.length ? ["Drawn for"] : []), ...constants.map(field));
  byId("constants").hidden = unspecified;
  load(!unspecified);
}

// Null takes the user's curve away.
export function drawAnswer(text) {
  [answer, yours] = [text, null];
  askAnswer(film && answer ? { problem, values: values(), answer } : null);
  draw();
}

function draw() {
  if (!film) return;
  const frame = Number(time.value);
  const moment = `${film.variables.at(-1)} = ${film.times[frame]}`;
  const curves = [
    ["start", film.frames[0], film.times[0] ? `${film.variables.at(-1)} = ${film.times[0]}` : "at the start"],
    ["true", film.frames[frame], film.line ? `solution along ${film.line}` : "solution"],
    partial && ["partial", partial.frames[frame], `sum up to ${partial.terms}`],
    yours && ["yours", yours.frames[frame], yours.terms ? `your answer, up to ${yours.terms}` : "your answer"],
  ].filter(Boolean);
  drawCurves(byId("graph"), film.axes[0], (yours ?? film).range, [film.variables[0], film.unknown], curves);
  byId("legend").replaceChildren(...curves.map(([className, , name]) => element("span", { className }, name)));
  byId("time-shown").value = time.ariaValueText = moment;
  byId("graph").ariaLabel = `The temperature profile at ${moment}`;
  if (film.maps) {
    drawMap(byId("map"), film.axes, film.colours, film.maps[frame]);
    byId("map").ariaLabel = `A map of the temperature at ${moment}`;
    const [low, high] = [0, -1].map((place) => film.colours.ticks.at(place)[1]);
    byId("map-scale").replaceChildren(low, element("i", { style: `background: ${GRADIENT}` }), high);
  }
}

function stop() {
  timer = clearInterval(timer);
  byId("play").textContent = "Play";
}

byId("play").addEventListener("click", () => {
  if (timer) return stop();
  if (time.value === time.max) time.value = 0;
  byId("play").textContent = "Pause";
  timer = setInterval(() => {
    time.stepUp();
    draw();
    if (time.value === time.max) stop();
  }, FRAME_MILLISECONDS);
});
time.addEventListener("input", () => (stop(), draw()));
terms.addEventListener("input", requestPartialSum);
byId("constants").addEventListener("change", () => load(true));
addEventListener("resize", draw);
