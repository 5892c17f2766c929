// The form: a file, its columns, and the request that they make.
import { call, json } from "./api.js";
import { byId, element, fillTable, say } from "./dom.js";
import { isInUse, makeFields, offerColumns, requestOptions, showFields } from "./fields.js";
import { kindHelp } from "./options.js";
import { errorText, fieldsIn } from "./wording.js";

// The server finds a text file's columns from its start alone; a workbook or a gzip file must arrive whole.
const previewBytes = 5_000_000;
const packedMarks = [[0x50, 0x4b], [0x1f, 0x8b]].map((bytes) => bytes.join());

// Each sample's file, and the fields that put a good question to it.
const samples = {
  "sunspots.csv": { kind: "run", statistic: "mean" },
  "returns.csv": { kind: "each", statistic: "sharpe", null: "0", annualize: "260" },
  "forecasts.csv": { kind: "compare", statistic: "mean", actual: "sunspots", benchmark: "average" },
  "campaign.json": { kind: "campaign" },
};

let file = null;
let columns = [];
let previews = 0;

const kind = () => byId("kind").value;
const takesMany = () => kind() === "compare" || kind() === "each";

export function startForm(settings, onSubmitted) {
  makeFields(settings.schemes);
  const choose = async (chosen) => {
    if (!chosen) return;
    file = chosen;
    byId("file-name").textContent = file.name;
    byId("drop").classList.add("filled");
    document.querySelectorAll("[data-reading]").forEach((field) => (field.value = ""));
    if (/\.json$/i.test(file.name)) byId("kind").value = "campaign";
    else if (kind() === "campaign") byId("kind").value = "run";
    await preview(settings);
  };
  byId("file").addEventListener("change", ({ target }) => {
    choose(target.files[0]);
    target.value = "";
  });
  for (const name of ["dragover", "dragleave", "drop"]) {
    addEventListener(name, (event) => {
      if (!event.dataTransfer.types.includes("Files")) return;
      event.preventDefault();
      byId("drop").classList.toggle("over", name === "dragover");
      if (name === "drop") choose(event.dataTransfer.files[0]);
    });
  }
  for (const button of document.querySelectorAll("[data-sample]")) {
    button.addEventListener("click", () => attempt(() => loadSample(button.dataset.sample, choose)));
  }

  document.querySelectorAll("[data-layout]").forEach((field) => field.addEventListener("change", () => preview(settings)));
  byId("kind").addEventListener("change", () => (file && (kind() === "campaign" || columns.length === 0) ? preview(settings) : showChoices()));
  byId("by").addEventListener("change", showColumns);
  byId("statistic").addEventListener("change", showStatistic);
  byId("analysis").addEventListener("submit", async (event) => {
    event.preventDefault();
    byId("run").disabled = true;
    await attempt(async () => onSubmitted(await submit()));
    byId("run").disabled = false;
  });
  showChoices();
}

async function loadSample(name, choose) {
  const content = await (await call(`page/${name}`)).blob();
  byId("analysis").reset();
  await choose(new File([content], name));
  for (const [id, value] of Object.entries(samples[name])) byId(id).value = value;
  showStatistic();
}

async function attempt(work) {
  say("form-problem", null);
  try {
    await work();
  } catch (problem) {
    say("form-problem", errorText(problem));
    for (const field of fieldsIn(problem.template ?? "")) field.closest("details")?.toggleAttribute("open", true);
  }
}

async function send(route, content, pairs) {
  // A browser refuses to read a file that was edited after it was chosen.
  const body = await content.arrayBuffer().catch(() => Promise.reject(new Error(`${file.name} has changed or cannot be read. Choose it again.`)));
  const query = new URLSearchParams([["name", file.name], ...pairs]);
  return json(`v1/files/${route}?${query}`, { method: "POST", headers: { "Content-Type": "application/octet-stream" }, body });
}

/** An option that may be repeated has a line for each value. */
function readingOptions(selector) {
  const valuesOf = (field) => field.value.split("\n").map((line) => line.trim()).filter(Boolean);
  return [...document.querySelectorAll(selector)].filter(isInUse).flatMap((field) => valuesOf(field).map((value) => [field.dataset.reading, value]));
}

function preview(settings) {
  const mine = ++previews;
  columns = [];
  showChoices();
  return attempt(async () => {
    if (file.size > settings.maxBytes) throw new Error(`${file.name} is over this server's limit of ${Math.floor(settings.maxBytes / 2 ** 20)} MB. The jab command reads larger files.`);
    if (kind() === "campaign") {
      byId("study").textContent = await file.slice(0, 20_000).text();
      return;
    }
    const isPacked = packedMarks.includes(new Uint8Array(await file.slice(0, 2).arrayBuffer()).join());
    const found = await send("columns", isPacked ? file : file.slice(0, previewBytes), readingOptions("[data-layout]"));
    if (mine !== previews) return;

    // By name where that is unique, so that the report's command reads well; else by position.
    const uses = new Map();
    for (const { name } of found) uses.set(name, (uses.get(name) ?? 0) + 1);
    columns = found.map((column) => ({ ...column, value: uses.get(column.name) > 1 ? String(column.position) : column.name }));
    const shown = columns.slice(0, 50);
    fillTable(byId("preview"), shown.map((column) => [column.name, column.isNumeric]), shown[0].firstCells.slice(0, 3).map((_, row) => shown.map((column) => column.firstCells[row])));
    offerColumns(columns.map((column) => [column.value, column.name]));
    byId("column-names").replaceChildren(...columns.map((column) => element("option", { value: column.name })));
    showStatistic();
  });
}

function showStatistic() {
  const { value, dataset } = byId("statistic").selectedOptions[0];
  byId("argument-field").hidden = !dataset.argument;
  byId("argument-field").classList.toggle("long", value === "formula");
  byId("argument-name").textContent = dataset.argument ?? "";
  byId("argument").value = dataset.default ?? "";
  showChoices();
}

function showChoices() {
  const isCampaign = kind() === "campaign";
  byId("kind-help").textContent = kindHelp[kind()];
  byId("choices").hidden = byId("preview").hidden = isCampaign || columns.length === 0;
  byId("reading").hidden = isCampaign || !file;
  byId("study").hidden = !isCampaign || !file;
  byId("run").disabled = isCampaign ? !file : columns.length === 0;
  showFields(kind(), byId("statistic").value);
  showColumns();
}

function showColumns() {
  const { value, dataset } = byId("statistic").selectedOptions[0];

  // A long table's series may each use several columns, as one series does.
  const isMany = takesMany() && !(kind() === "each" && byId("by").value);
  const [first, second] = isMany ? ["Columns"] : (dataset.columns ?? "Column").split(",");
  byId("first-name").textContent = first;
  byId("second-name").textContent = second ?? "";
  byId("second-field").hidden = !second;
  byId("first").multiple = isMany;
  byId("first-help").hidden = !isMany;
  byId("second").multiple = value === "ols";
  fillColumns(byId("first"), isMany ? null : 0);
  fillColumns(byId("second"), 1);
  if (value === "formula") byId("second").prepend(element("option", { value: "", selected: true }, "none"));
}

function fillColumns(select, rank) {
  const chosen = columns.filter((column) => column.isSeries)[rank];
  const offered = rank === null ? columns.filter((column) => column.isNumeric) : columns;
  select.replaceChildren(...offered.map((column) => element("option", { value: column.value, selected: column === chosen }, column.name)));
}

async function submit() {
  const label = ["label", byId("label").value.trim()];
  if (kind() === "campaign") return send("campaigns", file, [label]);

  const name = byId("statistic").value;
  const chosen = [...byId("first").selectedOptions, ...(byId("second-field").hidden ? [] : byId("second").selectedOptions)];
  const request = {
    kind: kind(),
    statistic: name === "formula" ? byId("argument").value : byId("argument-field").hidden ? name : `${name}:${byId("argument").value.trim()}`,
    column: chosen.map((option) => option.value).filter(Boolean),
    ...requestOptions(),
  };
  return send("jobs", file, [...readingOptions("[data-reading]"), ["request", JSON.stringify(request)], label]);
}
