// The options' fields: making them, showing those that apply, and reading them into a request.
import { byId, element } from "./dom.js";
import { options } from "./options.js";
import { labelOf } from "./wording.js";

const choice = (value, text) => element("option", { value }, text);

export function makeFields(schemes) {
  for (const { place, id, label, help, empty, choices, columns, reads } of options) {
    const values = id === "scheme" ? schemes.filter((name) => name !== empty) : choices;
    const field = values || columns
      ? element("select", { id }, choice("", empty), ...(values ?? []).map((value) => (Array.isArray(value) ? choice(...value) : choice(value, value))))
      : element("input", { id, placeholder: empty, spellcheck: false });
    if (reads) field.dataset.reading = id;
    byId(`${place}-fields`).append(element("label", {}, label, field, ...(help ? [element("small", {}, help)] : [])));
  }
}

/** Offers a file's columns, each as [value, name], wherever an option names one. */
export function offerColumns(columns) {
  for (const { id, empty } of options.filter((option) => option.columns)) {
    byId(id).replaceChildren(choice("", empty), ...columns.map((column) => choice(...column)));
  }
}

export function showFields(kind, statistic) {
  for (const option of options) {
    byId(option.id).parentElement.hidden = !option.kinds.includes(kind) || (option.statistic ?? statistic) !== statistic;
  }
  byId("jab-options").hidden = !options.some((option) => option.place === "jab" && option.kinds.includes(kind));
}

export const isInUse = (field) => !field.parentElement.hidden;

export function requestOptions() {
  const given = options.filter(({ id, reads }) => !reads && isInUse(byId(id)) && byId(id).value.trim());
  const camelCase = (id) => id.replace(/-(.)/g, (_, letter) => letter.toUpperCase());
  return Object.fromEntries(given.map(({ id, name, type }) => [name ?? camelCase(id), valueOf(byId(id), type)]));
}

function valueOf(field, type) {
  const text = field.value.trim();
  const words = text.split(/[\s,]+/).filter(Boolean);
  switch (type) {
    case "whole": return number(field, text, true);
    case "number": return number(field, text, false);
    case "numbers": return words.map((word) => number(field, word, false));
    case "words": return words;
    case "length": return /^\d/.test(text) ? number(field, text, true) : text.toLowerCase();
    case "switch": return text === "on";
    case "flag": return true;
    default: return text;
  }
}

function number(field, text, isWhole) {
  const value = Number(isWhole ? text.replace(/[_ ]|,(?=\d{3}(\D|$))/g, "") : text);
  if (!(isWhole ? Number.isSafeInteger(value) : Number.isFinite(value))) {
    throw new Error(`${labelOf(field)} must be ${isWhole ? "a whole number, such as 5000 or 1e6" : "a number, such as 0.95"}, not '${text}'.`);
  }
  return value;
}
