// The server's messages mark their options, as {jab} or {jab=reuse|coupled}, and double the text's own braces.
import { byId } from "./dom.js";

const marks = /\{\{|\}\}|\{([a-z][a-z-]*)(?:=([^}]*))?\}/g;

/** The form's field for an option, if it has one. */
export function fieldOf(option) {
  const id = option === "column" ? "first" : option;
  const standIn = { method: "selector", target: "aim" }[option];
  const fields = [...byId("analysis").querySelectorAll("input, select, textarea")];
  const alike = fields.filter((field) => [id, standIn].includes(field.id) || field.dataset.reading === option);
  return alike.find((field) => !field.parentElement.hidden) ?? alike[0];
}

export const labelOf = (field) => field.parentElement.firstChild.textContent.trim();

/** The fields that a message names. */
export const fieldsIn = (template) => [...template.matchAll(marks)].map(([, option]) => option && fieldOf(option)).filter(Boolean);

/** A message with each option named by its label in the form. */
export function inPageTerms(template) {
  return template.replace(marks, (mark, option, values) => (option ? spell(option, values?.split("|") ?? []) : mark[0]));
}

export const errorText = (error) => (error.template ? inPageTerms(error.template) : error.message);

function spell(option, values) {
  const field = fieldOf(option);
  if (!field) return `the jab command's --${option} ${anyOf(values)}`.trimEnd();
  const choices = values.map((value) => `“${choiceText(field, value)}”`);
  return values.length ? `“${labelOf(field)}” set to ${anyOf(choices)}` : `“${labelOf(field)}”`;
}

function choiceText(field, value) {
  const wanted = value === "auto" ? "" : value;
  return [...(field.options ?? [])].find((choice) => choice.value === wanted)?.text ?? value;
}

const anyOf = (words) => (words.length < 2 ? words.join("") : `${words.slice(0, -1).join(", ")} or ${words.at(-1)}`);
