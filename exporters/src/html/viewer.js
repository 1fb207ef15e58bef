// @ts-check
"use strict";

/** @typedef {[parent: number | null, added: string | null, rule: string, principal: string, cited: number | null]} Step */
/** @typedef {[sequent: string, steps: Step[]]} Lemma */
/** @typedef {[depth: number, text: string, closure: [string, number] | null]} Row */
/**
 * @typedef {object} Proof
 * @property {string} name
 * @property {[string, string][]} axioms
 * @property {[string, string][]} conjectures
 * @property {[string, string][]} extensions
 * @property {{title: string, rows: Row[]} | null} picture
 */

const STEPS_OPEN_AT_FIRST = 60;
const ITEMS_AT_A_TIME = 500;
const MAX_INDENTED = 30;
const MAX_PICTURE_ROWS = 2000;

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

/** @param {Step[]} steps @param {HTMLElement} body @param {(lemma: number) => void} reveal */
function drawLemma(steps, body, reveal) {
  /** @type {number[][]} */
  const premises = steps.map(() => []);
  steps.forEach(([parent], index) => parent !== null && premises[parent].push(index));
  let allowance = STEPS_OPEN_AT_FIRST;

  /** @param {number} index @returns {Node[]} */
  const line = (index) => {
    const [, added, rule, principal, cited] = steps[index];
    const name = element(cited === null ? "b" : "a", "", rule);
    if (cited !== null) {
      name.setAttribute("href", `#lemma-${cited}`);
      name.addEventListener("click", () => reveal(cited));
    }
    const before = added === null ? [] : [element("span", "added", added)];
    return [...before, name, ...(principal === "" ? [] : [element("mark", "", principal)])];
  };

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

/** @param {Lemma[]} lemmas */
function drawLemmas(lemmas) {
  const last = lemmas.length - 1;
  /** @param {number} index */
  const reveal = (index) => {
    while (!document.getElementById(`lemma-${index}`) && more());
    /** @type {HTMLDetailsElement} */ (part(`lemma-${index}`)).open = true;
  };
  const order = lemmas.map((_, position) => last - position);
  const more = appendInPortions(part("lemmas"), order, (index) => {
    const [sequent, steps] = lemmas[index];
    const heading = index === last ? `lemma ${index}: the theorem` : `lemma ${index}: ${sequent}`;
    const details = fold("lemma", [heading], (body) => drawLemma(steps, body, reveal), index === last);
    details.id = `lemma-${index}`;
    return [details];
  });
}

/** @param {string} tag @param {Record<string, string | number>} attributes @param {string} text */
function shape(tag, attributes, text = "") {
  const made = document.createElementNS("http://www.w3.org/2000/svg", tag);
  for (const [name, value] of Object.entries(attributes)) made.setAttribute(name, String(value));
  made.textContent = text;
  return made;
}

/** The tableau grows to the right and down. Each connection is an arc in the margin. @param {Row[]} all */
function drawPicture(all) {
  const rows = all.slice(0, MAX_PICTURE_ROWS);
  const [step, height, letter, margin] = [26, 24, 8.5, 70];
  /** @param {number} index */
  const place = (index) => [margin + step * Math.min(rows[index][0], MAX_INDENTED), height * (index + 0.7)];
  const picture = shape("svg", { height: height * (rows.length + 0.5) });
  /** @type {number[]} */
  const ancestors = [];
  let width = 0;
  rows.forEach(([depth, text, closure], index) => {
    const [x, y] = place(index);
    ancestors[depth] = index;
    if (depth > 0) {
      const [parentX, parentY] = place(ancestors[depth - 1]);
      picture.append(shape("path", { d: `M${parentX + 6} ${parentY + 6}V${y - 4}H${x - 4}` }));
    }
    picture.append(shape("text", { x, y }, text));
    width = Math.max(width, x + letter * text.length + 100);
    if (closure === null || closure[1] >= rows.length) return;
    const [otherX, otherY] = place(closure[1]);
    const bend = Math.min(x, otherX) - Math.min(margin, 20 + Math.abs(y - otherY) / 6);
    const curve = `M${x - 4} ${y - 4}C${bend} ${y - 4} ${bend} ${otherY - 4} ${otherX - 4} ${otherY - 4}`;
    picture.append(shape("path", { d: curve, class: closure[0] }));
    picture.append(shape("text", { x: x + letter * text.length + 12, y, class: closure[0] }, closure[0]));
  });
  picture.setAttribute("width", String(width));
  const heading = rows.length < all.length ? `The first ${rows.length} of ${all.length} rows` : `${all.length} rows`;
  part("picture").append(fold("", [heading], (body) => body.append(picture), rows.length <= STEPS_OPEN_AT_FIRST));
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
part("summary").textContent = `copcert's kernel accepted ${stepCount} LK steps in ${lemmas.length} lemmas.`;
drawFormulas("conjectures", proof.conjectures.length > 0 ? proof.conjectures : [["$false", "The axioms contradict each other."]]);
drawFormulas("axioms", proof.axioms);
drawFormulas("extensions", proof.extensions);
if (proof.picture === null) {
  part("picture").parentElement?.remove();
} else {
  part("picture-title").textContent = proof.picture.title;
  drawPicture(proof.picture.rows);
}
drawLemmas(lemmas);
