// Building the page. Text only ever goes in as text nodes, so a name from a file cannot become markup.

export const byId = (id) => document.getElementById(id);

export function element(tag, properties = {}, ...children) {
  const made = Object.assign(document.createElement(tag), properties);
  made.append(...children);
  return made;
}

/** Shows a message in its place, or hides the place when there is none. */
export function say(id, message) {
  byId(id).textContent = message ?? "";
  byId(id).hidden = !message;
}

/** Fills a table. Each column is [heading, isNumeric]; each row is an array of strings or nodes. */
export function fillTable(table, columns, rows) {
  const row = (tag, cells) => element("tr", {}, ...cells.map((cell, at) => element(tag, { className: columns[at][1] ? "number" : "" }, cell)));
  table.replaceChildren(element("thead", {}, row("th", columns.map(([heading]) => heading))), element("tbody", {}, ...rows.map((cells) => row("td", cells))));
  return table;
}

export const count = (value) => value.toLocaleString("en-US");

export const compact = (value) => value.toLocaleString("en-US", { notation: "compact", maximumSignificantDigits: 3 });

/** A value to the place where `scale` has so many significant digits. */
export function figure(value, scale = value, digits = 3) {
  if (value === null || value === undefined) return "n/a";
  if (!value || !scale) return String(Number(value.toPrecision(7)));
  const magnitude = (number) => Math.floor(Math.log10(Math.abs(number)));
  const place = Math.max(magnitude(scale) - digits + 1, magnitude(value) - 14);
  return (place < -6 && magnitude(value) < -3) || place > 4 ? value.toExponential(Math.max(0, magnitude(value) - place)) : value.toFixed(Math.max(0, -place));
}
