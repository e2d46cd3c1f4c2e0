// The form of a case. The server describes every key; the form shows those that the case has, and offers the rest.

import {make, options, spoken} from "./dom.js";

const PLAIN = /^[-+]?(\d+\.?\d*|\.\d+)(e[-+]?\d{1,2})?$/i;
const OWN_VALUES = "own values";
const isTable = value => value !== null && typeof value === "object" && !Array.isArray(value);
const twin = key => key.endsWith("radius") ? key.replace(/radius$/, "diameter") : key.replace(/diameter$/, "radius");
const has = (holder, key) => Object.hasOwn(holder, key);

/** The case without what is left blank. */
export function filled(value) {
  if (Array.isArray(value)) return value.map(filled);
  if (!isTable(value)) return value;
  return Object.fromEntries(Object.entries(value).filter(([, each]) => each !== "").map(([key, each]) => [key, filled(each)]));
}

/** The dotted key and the text of each single number in a case. */
export function* numbers(value, path = "") {
  if (Array.isArray(value)) {
    for (const [index, each] of value.entries()) if (isTable(each)) yield* numbers(each, `${path}[${index + 1}]`);
  } else if (isTable(value)) {
    for (const [key, each] of Object.entries(value))
      if (path || !["title", "author", "date", "hand", "limits", "analysis"].includes(key)) yield* numbers(each, path ? `${path}.${key}` : key);
  } else if (/^[-+]?\.?\d/.test(String(value)) && !path.endsWith("file")) yield [path, String(value)];
}

function blank(node) {
  if (node.type === "table") return Object.fromEntries(node.required.map(key => [key, blank(node.keys[key])]));
  return {tables: () => [blank(node.item)], map: () => ({}), flag: () => !node.usual, choice: () => node.choices[0]}[node.type]?.() ?? "";
}

/** A number that is typed with a point and three decimals stays text, so that the program can see if it is in doubt. */
const one = (node, text) => node.numeric && PLAIN.test(text) && !/^[1-9]\d{0,2}\.\d{3}$/.test(text) ? Number(text) : text;

function read(node, typed) {
  const text = typed.trim();
  if (!text) return "";
  // A blank cell keeps its place, and a comma parts values only on a line with no other mark: it may be a decimal one.
  const cells = (item, line) => line.replace(/[;\s]+$/, "").split(/[;\t]/.test(line) ? /[;\t]/ : /,\s/).map(cell => one(item, cell.trim()));
  if (node.type === "rows") return text.split("\n").filter(line => line.trim()).map(line => cells(node.item.item, line));
  if (node.type === "list") return node.single && cells(node.item, text).length === 1 ? one(node.item, text) : cells(node.item, text);
  return one(node, text);
}

function written(value) {
  if (!Array.isArray(value)) return String(value);
  return value.map(written).join(Array.isArray(value[0]) ? "\n" : "; ");
}

export class Form {
  constructor(element, known, changed) {
    Object.assign(this, {element, known, changed});
    element.onsubmit = event => event.preventDefault();
  }

  show(data, focused = null) {
    this.data = data;
    const names = make("datalist", {id: "quantities"}, ...options(this.known.quantities));
    this.element.replaceChildren(this.fault(""), ...this.keys(this.known[has(data, "duty") ? "size" : "check"], data, ""), names);
    if (focused !== null) this.at(focused)?.querySelector("input, select, textarea")?.focus();
  }

  at(path) {
    return path ? [...this.element.querySelectorAll("[data-key]")].find(each => each.dataset.key === path) : this.element;
  }

  /** Each beside its own field; or else beside the nearest table that the form has. */
  showFaults(faults) {
    for (const each of this.element.querySelectorAll(".fault")) each.textContent = "";
    for (const each of this.element.querySelectorAll("[aria-invalid]")) each.removeAttribute("aria-invalid");
    for (const [key, text] of faults) {
      let path = this.at(key) ? key : twin(key);
      while (!this.at(path)) path = path.replace(path.endsWith("]") ? /\[[^[]*$/ : /(^|\.)[^.]*$/, "");
      const place = this.at(path), own = path === key || path === twin(key);
      place.querySelector(":scope > .fault").textContent += `${own ? "" : key} ${text}. `;
      place.querySelector(":scope > :is(input, select, textarea)")?.setAttribute("aria-invalid", "true");
    }
    return this.element.querySelector(".fault:not(:empty)");
  }

  fault(path) {
    return make("p", {className: "fault", id: `fault:${path}`});
  }

  rebuilt(focused) {
    this.show(this.data, focused);
    this.changed();
  }

  keys(node, table, path) {
    const within = key => path ? `${path}.${key}` : key;
    const nodeOf = key => node.type === "map" ? node.item : has(node.keys, key) ? node.keys[key] : {type: "text"};
    const fields = Object.keys(table).map(key => this.field(nodeOf(key), table, key, within(key), path));
    const spare = Object.keys(node.keys ?? {}).filter(key => (!has(table, key) && !has(table, twin(key))) || node.keys[key].type === "tables");
    const label = `Add to ${path ? spoken(path).toLowerCase() : "the case"}`, named = ["hand", "limits"].includes(path);
    const chosen = node.type === "map" && !named ? make("input", {placeholder: "a name in the file", "aria-label": label}) : make(
      "select", {"aria-label": label},
      ...options({"": `${label}…`, ...named ? this.known.quantities : Object.fromEntries(spare.map(key => [key, spoken(key)]))}),
    );
    const add = () => {
      const key = chosen.value.trim();
      if (!key || key === "__proto__") return;
      const more = nodeOf(key).type === "tables" && Array.isArray(table[key]);
      table[key] = more ? [...table[key], blank(nodeOf(key).item)] : has(table, key) ? table[key] : blank(nodeOf(key));
      this.rebuilt(nodeOf(key).type === "tables" ? `${within(key)}[${table[key].length}]` : within(key));
    };
    const adding = make("div", {className: "adding"}, chosen, make("button", {type: "button", onclick: add, "aria-label": `${label}, now`}, "Add"));
    return node.type === "map" || spare.length ? [...fields, adding] : fields;
  }

  field(node, holder, key, path, parent, title = spoken(String(key))) {
    const value = holder[key];
    const remove = make("button", {type: "button", className: "remove", "aria-label": `Remove ${spoken(path).toLowerCase()}`}, "×");
    remove.onclick = () => {
      if (Array.isArray(holder)) holder.splice(key, 1);
      else delete holder[key];
      this.rebuilt(parent);
    };
    if (Array.isArray(value) && (node.type === "tables" || value.some(isTable))) {
      if (!value.length) delete holder[key];
      const item = node.item ?? {type: "text"};
      return make("div", {"data-key": path}, this.fault(path), ...value.map((_, index) => this.field(item, value, index, `${path}[${index + 1}]`, parent, `${title} ${index + 1}`)));
    }
    if (isTable(value)) {
      const sides = {type: "table", keys: {min: node, max: node}};
      return make("fieldset", {"data-key": path}, make("legend", {}, title, remove), this.fault(path), ...this.keys(node.keys || node.type === "map" ? node : sides, value, path));
    }
    const control = this.control(node, holder, key, path);
    Object.assign(control, {id: `field:${path}`}).setAttribute("aria-describedby", `fault:${path}`);
    const label = make("label", {htmlFor: control.id}, ["hand", "limits"].includes(parent) ? this.known.quantities[key] ?? title : title);
    return make("div", {className: "field", "data-key": path}, label, control, remove, this.fault(path));
  }

  control(node, holder, key, path) {
    const value = holder[key], set = to => { holder[key] = to; this.changed(); };
    if (node.type === "flag") return make("input", {type: "checkbox", checked: value === true, onchange: event => set(event.target.checked)});
    if (node.type === "material") {
      const labels = {[value]: value, ...this.known.materials, [OWN_VALUES]: "My own values…"};
      return make("select", {onchange: ({target}) => {
        if (target.value !== OWN_VALUES) return set(target.value);
        holder[key] = {youngs_modulus: "", poisson_ratio: "", density: "", yield_strength: "", tensile_strength: ""};
        this.rebuilt(path);
      }}, ...options(labels, value));
    }
    if (node.type === "choice") {
      const labels = Object.fromEntries([...node.choices, value].map(each => [each, spoken(String(each))]));
      return make("select", {onchange: ({target}) => set(node.choices.find(each => String(each) === target.value) ?? target.value)}, ...options(labels, String(value)));
    }
    const unit = (node.item ?? node).unit, text = written(value);
    const placeholder = node.type === "rows" ? "a row on each line, with ; between its values" : (unit ? `in ${unit}, or any unit` : "") + (node.type === "list" ? " (a; b for several)" : "");
    const properties = {value: text, placeholder, spellcheck: false, autocomplete: "off", oninput: event => set(read(node, event.target.value))};
    return node.type === "rows" ? make("textarea", {...properties, rows: Math.min(text.split("\n").length + 1, 14)}) : make("input", properties);
  }
}
