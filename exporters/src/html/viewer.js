// @ts-check
"use strict";

/** @typedef {[parent: number | null, added: string | null, rule: string, principal: string, cited: number | null]} Step */
/** @typedef {[sequent: string, steps: Step[]]} Lemma */
/** @typedef {[depth: number, text: string, closure: [string, number] | null]} Row */
/** @typedef {[words: string, targets: string[]]} Reason */
/** @typedef {[depth: number, number: number | null, text: string, reasons: Reason[], steps: [number, number][]]} Line */
/** @typedef {{name: string, statement: string, axioms: [number, string, string][], lines: Line[]}} Argument */
/**
 * @typedef {object} Proof
 * @property {string} name
 * @property {[string, string][]} axioms
 * @property {[string, string][]} conjectures
 * @property {[string, string][]} extensions
 * @property {{title: string, rows: Row[]} | null} picture
 * @property {Argument | null} argument
 */

const STEPS_OPEN_AT_FIRST = 60;
const ITEMS_AT_A_TIME = 500;
const MAX_INDENTED = 30;
const MAX_PICTURE_ROWS = 2000;
const MAX_LABEL_LETTERS = 36;

/** @param {string} id */
function part(id) {
  return /** @type {HTMLElement} */ (document.getElementById(id));
}

/**
 * Names from the problem reach the page only as text nodes.
 * @param {string} tag @param {string} className @param {(Node | string)[]} children
 */
function element(tag, className, ...children) {
  const made = document.createElement(tag);
  made.className = className;
  made.append(...children);
  return made;
}

/** A row should break at a connective, and not inside a term. @param {string} text */
function unbroken(text) {
  return text.replace(/([,∧∨→↔]) /gu, "$1\u00a0");
}

/**
 * Appends the items in portions, so that a long list costs nothing until it is read.
 * @template T
 * @param {HTMLElement} parent @param {T[]} items @param {(item: T) => Node[]} draw
 * @returns {() => boolean} Shows another portion, and tells whether there was one.
 */
function appendInPortions(parent, items, draw) {
  let shown = 0;
  const button = element("button", "");
  const more = () => {
    const portion = items.slice(shown, shown + ITEMS_AT_A_TIME);
    shown += portion.length;
    button.remove();
    parent.append(...portion.flatMap(draw));
    button.textContent = `Show more (${items.length - shown} left)`;
    if (shown < items.length) parent.append(button);
    return portion.length > 0;
  };
  button.addEventListener("click", more);
  more();
  return more;
}

/**
 * A fold whose content is made when it is first opened.
 * @param {string} className @param {(Node | string)[]} heading @param {(body: HTMLElement) => void} fill
 * @param {boolean} isOpen
 */
function fold(className, heading, fill, isOpen) {
  const details = /** @type {HTMLDetailsElement} */ (element("details", className, element("summary", "", ...heading)));
  const ensure = () => {
    if (details.open && details.children.length === 1) fill(details.appendChild(element("div", "body")));
  };
  details.addEventListener("toggle", ensure);
  details.open = isOpen;
  ensure();
  return details;
}

/** @param {Step} step @param {(lemma: number) => void} reveal @returns {Node[]} */
function drawStep([, added, rule, principal, cited], reveal) {
  const name = cited === null ? element("b", "", rule) : lemmaLink(rule, cited, reveal);
  const before = added === null ? [] : [element("span", "added", added)];
  return [...before, name, ...(principal === "" ? [] : [element("mark", "", principal)])];
}

/** @param {string} words @param {number} lemma @param {(lemma: number) => void} reveal */
function lemmaLink(words, lemma, reveal) {
  const link = element("a", "", words);
  link.setAttribute("href", `#lemma-${lemma}`);
  link.addEventListener("click", () => reveal(lemma));
  return link;
}

/** @param {Step[]} steps @param {HTMLElement} body @param {(lemma: number) => void} reveal */
function drawLemma(steps, body, reveal) {
  /** @type {number[][]} */
  const premises = steps.map(() => []);
  steps.forEach(([parent], index) => parent !== null && premises[parent].push(index));
  let allowance = STEPS_OPEN_AT_FIRST;

  /** @param {number} index */
  const line = (index) => drawStep(steps[index], reveal);

  /** Steps with one premise follow each other at one level. @param {number} first @param {number} level */
  const branch = (first, level) => {
    const chain = [first];
    while (premises[chain[chain.length - 1]].length === 1) chain.push(chain[chain.length - 1] + 1);
    /** @param {number} index @returns {Node[]} */
    const draw = (index) => {
      allowance -= 1;
      if (premises[index].length < 2) return [element("div", "step", ...line(index))];
      /** @param {HTMLElement} inner */
      const fill = (inner) => {
        if (allowance <= 0) allowance = STEPS_OPEN_AT_FIRST;
        appendInPortions(inner, premises[index], (premise) => [branch(premise, level + 1)]);
      };
      return [fold(level < MAX_INDENTED ? "step" : "step deep", line(index), fill, allowance > 0)];
    };
    const box = element("div", "");
    appendInPortions(box, chain, draw);
    return box;
  };
  body.append(branch(0, 0));
}

/** @param {Lemma[]} lemmas @returns {(lemma: number) => void} Unfolds a lemma. */
function drawLemmas(lemmas) {
  const last = lemmas.length - 1;
  /** @param {number} index */
  const reveal = (index) => {
    while (!document.getElementById(`lemma-${index}`) && more());
    /** @type {HTMLDetailsElement} */ (part(`lemma-${index}`)).open = true;
    /** @type {HTMLDetailsElement} */ (part("lk")).open = true;
  };
  const order = lemmas.map((_, position) => last - position);
  const more = appendInPortions(part("lemmas"), order, (index) => {
    const [sequent, steps] = lemmas[index];
    const heading = index === last ? `lemma ${index}: the theorem` : `lemma ${index}: ${sequent}`;
    const details = fold("lemma", [heading], (body) => drawLemma(steps, body, reveal), index === last);
    details.id = `lemma-${index}`;
    return [details];
  });
  return reveal;
}

/**
 * Marks the sources of a line. Those that are out of sight are repeated at the window's edge.
 * @param {HTMLElement | null} row @param {string[]} targets
 */
function showSources(row, targets) {
  document.querySelectorAll(".source").forEach((marked) => marked.classList.remove("source"));
  const sources = targets.flatMap((target) => document.getElementById(target) ?? []);
  sources.forEach((source) => source.classList.add("source"));
  const panel = part("sources");
  const isLow = row !== null && row.getBoundingClientRect().top > document.documentElement.clientHeight / 2;
  /** @param {HTMLElement} source */
  const isInSight = (source) => {
    const { top, bottom } = source.getBoundingClientRect();
    const frame = source.closest("aside")?.getBoundingClientRect() ?? { top, bottom };
    return top >= Math.max(0, frame.top) && bottom <= Math.min(document.documentElement.clientHeight, frame.bottom);
  };
  /** @param {HTMLElement} source */
  const copy = (source) =>
    element("p", "", ...[".label", ".formula"].flatMap((it) => source.querySelector(it)?.cloneNode(true) ?? []));
  const areInSight = sources.every(isInSight);
  panel.replaceChildren(...(areInSight ? [] : sources.map(copy)));
  panel.className = isLow ? "above" : "below";
}

/** @param {Line} line @param {Lemma[]} lemmas @param {(lemma: number) => void} reveal */
function drawLine([depth, number, text, reasons, steps], lemmas, reveal) {
  const formula = element("span", "formula", unbroken(text));
  formula.style.setProperty("--depth", String(Math.min(depth, MAX_INDENTED)));
  const cited = reasons.flatMap(([words, targets], position) => {
    const link = element(targets.length > 0 ? "a" : "span", "", words);
    if (targets.length > 0) link.setAttribute("href", `#${targets[0]}`);
    return [position === 0 ? "by " : ", ", link];
  });
  const cells = [element("span", "label", number === null ? "" : `(${number})`), formula, element("span", "reasons", ...cited)];
  /** @param {HTMLElement} body */
  const fill = (body) => {
    steps.forEach(([lemma, index], position) => {
      const [, , ...step] = lemmas[lemma][1][index];
      if (steps[position - 1]?.[0] !== lemma) body.append(element("div", "note", "In ", lemmaLink(`lemma ${lemma}`, lemma, reveal)));
      body.append(element("div", "step", ...drawStep([null, null, ...step], reveal)));
    });
  };
  const whole = steps.length > 0 ? fold("line", cells, fill, false) : element("div", "line", element("div", "", ...cells));
  const row = /** @type {HTMLElement} */ (whole.firstChild);
  row.className = "row";
  if (number !== null) row.id = `line-${number}`;
  const targets = reasons.flatMap(([, own]) => own);
  for (const event of ["pointerenter", "focusin", "click"]) row.addEventListener(event, () => showSources(row, targets));
  for (const event of ["mouseleave", "focusout"]) row.addEventListener(event, () => showSources(null, []));
  return whole;
}

/** @param {Argument} argument @param {Lemma[]} lemmas @param {(lemma: number) => void} reveal */
function drawArgument({ name, statement, axioms, lines }, lemmas, reveal) {
  part("title").textContent = `Theorem ${name}`;
  part("statement").textContent = unbroken(statement);
  appendInPortions(part("lines"), lines, (line) => [drawLine(line, lemmas, reveal)]);
  if (axioms.length === 0) part("cited").parentElement?.remove();
  for (const [index, label, text] of axioms) {
    const axiom = element("p", "", element("span", "label", label), element("span", "formula", unbroken(text)));
    part("cited").appendChild(axiom).id = `axiom-${index}`;
  }
}

/** @param {string} tag @param {Record<string, string | number>} attributes @param {string} text */
function shape(tag, attributes, text = "") {
  const made = document.createElementNS("http://www.w3.org/2000/svg", tag);
  for (const [name, value] of Object.entries(attributes)) made.setAttribute(name, String(value));
  made.textContent = text;
  return made;
}

/**
 * The root is at the top, and the literals of a clause hang side by side below the one that they extend.
 * A connection is a coloured line from a leaf to the literal that closes it.
 * @param {Row[]} rows
 */
function drawTableau(rows) {
  const [letter, gap, storey, margin] = [7.9, 22, 58, 30];
  const labels = rows.map(([, text]) => ([...text].length > MAX_LABEL_LETTERS ? [...text].slice(0, MAX_LABEL_LETTERS - 1).join("") + "…" : text));
  const halves = [...labels.map((label) => (letter * label.length) / 2), 0];
  const root = rows.length;
  /** @type {number[][]} */
  const children = halves.map(() => []);
  const ancestors = [root];
  rows.forEach(([depth, , closure], index) => {
    if (closure?.[0] === "extension") children[ancestors[depth]].unshift(index);
    else children[ancestors[depth]].push(index);
    ancestors[depth + 1] = index;
  });
  const widths = halves.map(() => 0);
  /** @param {number} index */
  const below = (index) => children[index].reduce((sum, child) => sum + widths[child], 0);
  for (const index of [...[...rows.keys()].reverse(), root]) widths[index] = Math.max(2 * halves[index] + gap, below(index));
  const xs = halves.map(() => margin + widths[root] / 2);
  const ys = [...rows.map(([depth]) => storey * (depth + 1)), 0];
  const width = widths[root] + 2 * margin;
  // It shrinks a little to fit the window, and scrolls if that is not enough.
  const style = `min-width: ${0.75 * width}px; max-width: ${width}px`;
  const picture = shape("svg", { viewBox: `0 0 ${width} ${Math.max(...ys) + storey}`, style, role: "img" });
  picture.append(shape("circle", { cx: xs[root], cy: 8, r: 4 }));
  for (const index of [root, ...rows.keys()]) {
    let left = xs[index] - below(index) / 2;
    for (const child of children[index]) {
      xs[child] = left + widths[child] / 2;
      left += widths[child];
      picture.append(shape("path", { d: `M${xs[index]} ${ys[index] + 8}L${xs[child]} ${ys[child] - 16}` }));
    }
  }
  rows.forEach(([, text, closure], index) => {
    const leaf = shape("g", {});
    if (closure !== null && closure[1] < rows.length) {
      const [kind, other] = closure;
      const side = xs[index] > xs[other] ? 1 : -1;
      const [from, to] = [index, other].map((end) => [xs[end] + side * (halves[end] + 3), ys[end] - 4]);
      const dip = ys[index] + storey * 0.6;
      let curve = `M${from}C${from[0] + side * 2 * gap} ${from[1] - gap} ${to[0] + side * 2 * gap} ${to[1]} ${to}`;
      if (kind === "lemma") curve = `M${xs[index]} ${ys[index] + 6}C${xs[index]} ${dip} ${to[0] + side * storey} ${dip} ${to}`;
      if (children[other].includes(index)) curve = `M${xs[other]} ${ys[other] + 8}L${xs[index]} ${ys[index] - 16}`;
      leaf.append(shape("path", { d: curve, class: kind }));
    }
    leaf.append(shape("text", { x: xs[index], y: ys[index], textLength: 2 * halves[index] }, labels[index]), shape("title", {}, text));
    picture.append(leaf);
  });
  const key = ["extension", "reduction", "lemma"].filter((kind) => rows.some(([, , closure]) => closure?.[0] === kind));
  return [element("p", "key", ...key.map((kind) => element("span", kind, kind))), element("div", "frame", picture)];
}

/** @param {{title: string, rows: Row[]}} picture */
function drawPicture({ title, rows }) {
  const shown = rows.slice(0, MAX_PICTURE_ROWS);
  /** @param {HTMLElement} body */
  const fill = (body) => {
    body.append(element("p", "note", "How the search found the proof. Nothing checks this picture."));
    if (shown.length < rows.length) body.append(element("p", "note", `It has the first ${shown.length} of ${rows.length} entries.`));
    if (title.includes("tableau")) body.append(...drawTableau(shown));
    else appendInPortions(body, shown, ([, text]) => [element("div", "step", text)]);
  };
  part("picture").append(fold("section", [element("h2", "", title)], fill, title.includes("tableau") && rows.length <= STEPS_OPEN_AT_FIRST));
  const frame = part("picture").querySelector(".frame");
  frame?.scrollTo((frame.scrollWidth - frame.clientWidth) / 2, 0);
}

/** @param {string} id @param {[string, string][]} formulas */
function drawFormulas(id, formulas) {
  if (formulas.length === 0) part(id).parentElement?.remove();
  else appendInPortions(part(id), formulas, ([name, text]) => [element("dt", "", name), element("dd", "", text)]);
}

/** @type {[Proof, Lemma[]]} */
const [proof, lemmas] = JSON.parse(part("proof").textContent ?? "");
const stepCount = lemmas.reduce((sum, [, steps]) => sum + steps.length, 0);
document.title = part("title").textContent = `Proof of ${proof.name}`;
part("summary").textContent = `copcert's kernel accepted a proof of ${proof.name} in ${stepCount} LK steps.`;
drawFormulas("conjectures", proof.conjectures);
drawFormulas("axioms", proof.axioms);
drawFormulas("extensions", proof.extensions);
const revealLemma = drawLemmas(lemmas);
if (proof.argument === null) {
  part("argument").replaceChildren(element("p", "note", "This proof is too large to show as an argument, so here is the LK proof alone."));
  revealLemma(lemmas.length - 1);
} else {
  drawArgument(proof.argument, lemmas, revealLemma);
}
if (proof.picture !== null) drawPicture(proof.picture);
