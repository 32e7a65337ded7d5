// The worked solution, whole or a step at a time, and its files.

import { byId, element, say } from "./dom.js";
import { ask } from "./server.js";

let request = null;
let revealed = 1;

export function showSolution(html, fields) {
  if (fields.problem !== request?.problem) revealed = 1;
  request = fields;
  byId("solution").innerHTML = html;
  say(byId("saved"));
  reveal();
}

function reveal() {
  const sections = [...byId("solution").children];
  const count = byId("study").checked ? revealed : sections.length;
  sections.forEach((section, place) => (section.hidden = place >= count));
  byId("hint").hidden = count >= sections.length;
  if (count < sections.length) {
    byId("next-title").textContent = sections[count].querySelector("h2").textContent;
    byId("steps-left").textContent = `(${sections.length - count} to go). Try it yourself first.`;
  }
  return sections[count - 1];
}

byId("study").addEventListener("change", () => {
  revealed = 1;
  if (request) reveal();
});

byId("next").addEventListener("click", () => {
  revealed += 1;
  const newest = reveal();
  newest.scrollIntoView({ block: "nearest" });
  // The button has gone after the last step, and the keyboard needs a place.
  if (byId("hint").hidden) Object.assign(newest, { tabIndex: -1 }).focus();
});

function download(file, name) {
  const href = URL.createObjectURL(file);
  element("a", { href, download: name }).click();
  setTimeout(() => URL.revokeObjectURL(href), 60_000);
}

function offer(id, job, deliver) {
  byId(id).addEventListener("click", async () => {
    const reply = await ask(job, request);
    say(byId("saved"), reply.error ?? (await deliver(reply)), Boolean(reply.error));
  });
}

offer("tex", "latex", ({ latex }) => download(new Blob([latex], { type: "application/x-tex" }), "solution.tex"));
offer("pdf", "pdf", ({ file }) => download(file, "solution.pdf"));
offer("copy", "latex", ({ latex }) =>
  navigator.clipboard.writeText(latex).then(
    () => "The LaTeX is on the clipboard.",
    () => "The browser would not allow that. Download the .tex file instead.",
  ),
);
