// The form: a file, its columns, and the request that they make.
import { json } from "./api.js";
import { byId, element, fillTable, say } from "./dom.js";
import { errorText, fieldsIn, labelOf } from "./wording.js";

// The server finds a text file's columns from its start alone; a workbook or a gzip file must arrive whole.
const previewBytes = 5_000_000;
const packedMarks = [[0x50, 0x4b], [0x1f, 0x8b]].map((bytes) => bytes.join());

let file = null;
let columns = [];
let previews = 0;

export function startForm(settings, onSubmitted) {
  byId("scheme").append(...settings.schemes.filter((name) => name !== "moving").map((name) => element("option", {}, name)));
  const choose = (chosen) => {
    if (!chosen) return;
    file = chosen;
    byId("file-name").textContent = file.name;
    byId("drop").classList.add("filled");
    byId("reading").hidden = false;
    document.querySelectorAll("[data-reading]").forEach((field) => (field.value = ""));
    preview(settings);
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
  document.querySelectorAll("[data-layout]").forEach((field) => field.addEventListener("change", () => preview(settings)));
  byId("statistic").addEventListener("change", showStatistic);
  byId("analysis").addEventListener("submit", async (event) => {
    event.preventDefault();
    byId("run").disabled = true;
    await attempt(async () => onSubmitted(await submit()));
    byId("run").disabled = false;
  });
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

async function send(route, content, pairs = []) {
  // A browser refuses to read a file that was edited after it was chosen.
  const body = await content.arrayBuffer().catch(() => Promise.reject(new Error(`${file.name} has changed or cannot be read. Choose it again.`)));
  // An option that may be repeated has a line for each value.
  const valuesOf = (field) => field.value.split("\n").map((line) => line.trim()).filter(Boolean);
  const reading = [...document.querySelectorAll("[data-reading]")].flatMap((field) => valuesOf(field).map((value) => [field.dataset.reading, value]));
  const query = new URLSearchParams([["name", file.name], ...reading, ...pairs]);
  return json(`v1/files/${route}?${query}`, { method: "POST", headers: { "Content-Type": "application/octet-stream" }, body });
}

function preview(settings) {
  const mine = ++previews;
  byId("choices").hidden = byId("preview").hidden = byId("run").disabled = true;
  return attempt(async () => {
    if (file.size > settings.maxBytes) throw new Error(`${file.name} is over this server's limit of ${Math.floor(settings.maxBytes / 2 ** 20)} MB. The jab command reads larger files.`);
    const isPacked = packedMarks.includes(new Uint8Array(await file.slice(0, 2).arrayBuffer()).join());
    const found = await send("columns", isPacked ? file : file.slice(0, previewBytes));
    if (mine !== previews) return;
    columns = found;
    const shown = columns.slice(0, 50);
    fillTable(byId("preview"), shown.map((column) => [column.name, column.isNumeric]), shown[0].firstCells.slice(0, 3).map((_, row) => shown.map((column) => column.firstCells[row])));
    fillColumns(byId("first"), 0);
    byId("column-names").replaceChildren(...columns.map((column) => element("option", { value: column.name })));
    showStatistic();
    byId("choices").hidden = byId("preview").hidden = byId("run").disabled = false;
  });
}

function fillColumns(select, rank) {
  const series = columns.filter((column) => column.isSeries);
  select.replaceChildren(...columns.map((column, at) => element("option", { value: at, selected: column === series[rank] }, column.name)));
}

function showStatistic() {
  const { value, dataset } = byId("statistic").selectedOptions[0];
  const [first, second] = (dataset.columns ?? "Column").split(",");
  byId("argument-field").hidden = !dataset.argument;
  byId("argument-field").classList.toggle("long", value === "formula");
  byId("argument-name").textContent = dataset.argument ?? "";
  byId("argument").value = dataset.default ?? "";
  byId("horizon-field").hidden = value !== "drawdown";
  byId("first-name").textContent = first;
  byId("second-name").textContent = second ?? "";
  byId("second-field").hidden = !second;
  byId("second").multiple = value === "ols";
  fillColumns(byId("second"), 1);
  if (value === "formula") byId("second").prepend(element("option", { value: "", selected: true }, "none"));
}

// By name where that is unique, so that the report's command reads well; else by position.
function chosenColumns() {
  const options = [...byId("first").selectedOptions, ...(byId("second-field").hidden ? [] : byId("second").selectedOptions)];
  return options.filter((option) => option.value).map((option) => columns[option.value])
    .map((column) => (columns.filter((other) => other.name === column.name).length > 1 ? String(column.position) : column.name));
}

function number(id, isWhole) {
  const text = byId(id).value.trim();
  const value = Number(isWhole ? text.replace(/[_ ]|,(?=\d{3}(\D|$))/g, "") : text);
  if (text && !(isWhole ? Number.isSafeInteger(value) : Number.isFinite(value))) {
    throw new Error(`${labelOf(byId(id))} must be ${isWhole ? "a whole number, such as 5000 or 1e6" : "a number, such as 0.95"}, not '${text}'.`);
  }
  return text ? value : undefined;
}

async function submit() {
  const text = (id) => byId(id).value.trim() || undefined;
  const name = text("statistic");
  const request = {
    kind: "run",
    statistic: name === "formula" ? byId("argument").value : byId("argument-field").hidden ? name : `${name}:${byId("argument").value.trim()}`,
    column: chosenColumns(),
    replicates: number("replicates", true),
    burnIn: text("burn-in")?.toLowerCase() === "auto" ? "auto" : number("burn-in", true),
    period: number("period", true),
    annualize: number("annualize", false),
    horizon: byId("horizon-field").hidden ? undefined : number("horizon", true),
    level: number("level", false),
    calibrate: text("calibrate") && false,
    null: number("null", false),
    interval: text("interval") && [text("interval")],
    blockLength: /^\d+$/.test(text("block-length")) ? Number(text("block-length")) : text("block-length"),
    scheme: text("scheme"),
    jab: text("jab"),
    precision: number("precision", false),
    maxReplicates: number("max-replicates", true),
    delete: number("delete", true),
    seed: number("seed", true),
  };
  return send("jobs", file, [["request", JSON.stringify(request)], ["label", text("label") ?? ""]]);
}
