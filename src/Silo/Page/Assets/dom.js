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

export const compact = (value) => value.toLocaleString("en-US", { notation: "compact", maximumSignificantDigits: 3 });
