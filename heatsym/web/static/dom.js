// Small helpers. Text from the user only ever becomes a text node.

export const byId = (id) => document.getElementById(id);

export function element(tag, properties = {}, ...children) {
  const made = Object.assign(document.createElement(tag), properties);
  made.append(...children);
  return made;
}

// Formulas that the server has typeset, and in which it has escaped all text.
export const typeset = (html) => element("div", { className: "derivation", innerHTML: html });

export function say(target, text = "", isError = false) {
  target.textContent = text;
  target.classList.toggle("error", isError);
}

// The text around a place, with that place marked. The server counts code points.
export function marked(text, position) {
  const letters = Array.from(text);
  const from = Math.max(0, position - 60);
  const before = (from ? "…" : "") + letters.slice(from, position).join("");
  const after = letters.slice(position + 1, position + 40).join("") + (letters.length > position + 40 ? "…" : "");
  const at = letters[position]?.trim() || "\u00a0";
  return element("p", { className: "marked" }, before, element("mark", {}, at), after);
}

export function submitOnControlEnter(form) {
  form.addEventListener("keydown", (event) => {
    if (event.key === "Enter" && (event.ctrlKey || event.metaKey)) {
      event.preventDefault();
      form.requestSubmit();
    }
  });
}
