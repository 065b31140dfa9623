// Build elements. Strings always go in as text, so no name is ever read as markup.

const byId = (id) => document.getElementById(id);

function filled(element, attributes, children) {
  for (const [name, value] of Object.entries(attributes)) element.setAttribute(name, value);
  element.append(...children);
  return element;
}

function html(tag, attributes = {}, ...children) {
  return filled(document.createElement(tag), attributes, children);
}

function svg(tag, attributes = {}, ...children) {
  return filled(document.createElementNS("http://www.w3.org/2000/svg", tag), attributes, children);
}

// classes("node", { live: true, packed: false }) is "node live".
function classes(always, sometimes) {
  return [always, ...Object.keys(sometimes).filter((name) => sometimes[name])].join(" ");
}

// The middle goes, since long names often differ at the end, and a sum ends in its result.
function shortened(text, most) {
  const letters = [...text];
  const tail = Math.floor(most / 3);
  if (letters.length <= most) return text;
  return [...letters.slice(0, most - tail - 1), "…", ...letters.slice(-tail)].join("");
}

function stepElement({ equation, sentence, label }, heading = "") {
  const mark = label ? [" ", html("span", { class: "label" }, label.slice(1, -1))] : [];
  return html(
    "div",
    { class: "step" },
    html("b", {}, heading),
    html("p", { class: classes("equation", { long: equation.length > 220 }) }, equation),
    html("p", { class: "sentence" }, sentence, ...mark),
  );
}
