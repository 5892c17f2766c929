// One job: its progress, and then its answer and downloads.
import { call, follow, isFinished, json, key } from "./api.js";
import { byId, element, fillTable, say } from "./dom.js";
import { timeLeft, wholeJob } from "./progress.js";
import { errorText, inPageTerms } from "./wording.js";

const mostNamedColumns = 3;

// The label, the route, the end of the file's name, and the kind of job that alone has it.
const downloads = [
  ["Report", "report", ".html"],
  ["CSV", "table", ".csv"],
  ["JSON", "result", ".json"],
  ["Markdown", "table?format=markdown", ".md", "campaign"],
  ["LaTeX", "table?format=latex", ".tex", "campaign"],
  ["Replicates", "replicates?count=1000", "-replicates.csv", "run"],
  ["Drawn rows", "indices?count=1000", "-indices.csv", "run"],
];

let current = null;

export function titleOf(job) {
  const kind = job.statistic && job.kind !== "run" ? ` (${job.kind})` : "";
  const columns = job.file && job.kind !== "each" && job.columns?.length <= mostNamedColumns ? ` of ${job.columns.join(", ")}` : "";
  const file = job.file ? ` in ${job.file}` : "";
  return job.label ?? `${job.statistic ?? job.kind}${kind}${columns}${file}`;
}

const reporting = (work) => () => work().catch((problem) => say("job-problem", errorText(problem)));

export function startJobView() {
  byId("cancel").addEventListener("click", reporting(() => call(`v1/jobs/${current.id}/cancel`, { method: "POST" })));
}

export function clearJobView() {
  current?.stop.abort();
  if (current?.report) URL.revokeObjectURL(current.report);
  current = null;
  byId("answer").replaceChildren();
  byId("job-title").textContent = "Result";
  byId("job-empty").hidden = false;
  byId("job-body").hidden = byId("outputs").hidden = true;
  say("job-problem", null);
}

export async function watch(id, threads, onEnded) {
  clearJobView();
  const view = (current = { id, stop: new AbortController(), measure: wholeJob(threads) });
  try {
    for await (const job of follow(id, view.stop.signal)) {
      if (view !== current) return;
      showState(job, view.measure(job));
      if (isFinished(job)) onEnded();
      if (job.status === "succeeded") await showResult(view, job);
    }
  } catch (problem) {
    if (view !== current) return;
    byId("job-body").hidden = false;
    byId("job-empty").hidden = byId("cancel").hidden = byId("job-progress").hidden = true;
    say("job-problem", problem.message);
  }
}

export const secondsTaken = (job) => `${((new Date(job.finishedAt) - new Date(job.startedAt ?? job.createdAt)) / 1000).toFixed(1)}\u00a0s`;

function showState(job, { share, secondsLeft }) {
  byId("job-empty").hidden = true;
  byId("job-body").hidden = false;
  byId("job-title").textContent = titleOf(job);
  if (byId("job-status").textContent !== job.status) Object.assign(byId("job-status"), { textContent: job.status, className: `status ${job.status}` });
  const running = [`${Math.floor(100 * share)}%`, timeLeft(secondsLeft)].filter(Boolean).join(", ");
  byId("job-detail").textContent = isFinished(job) ? secondsTaken(job) : job.status === "running" ? running : "";
  byId("cancel").hidden = byId("job-progress").hidden = isFinished(job);
  byId("job-progress").value = share;
  say("job-problem", job.error && errorText(job.error));
}

const copyOf = async (id, route) => URL.createObjectURL(await (await call(`v1/jobs/${id}/${route}`)).blob());

async function download(id, route, ending) {
  const href = await copyOf(id, route);
  element("a", { href, download: `jab-${id.slice(-8)}${ending}` }).click();
  setTimeout(() => URL.revokeObjectURL(href), 60_000);
}

async function showResult(view, job) {
  const answer = await json(`page/answers/${view.id}`);

  // A plain link cannot carry the key.
  const href = key.get() ? (view.report = await copyOf(view.id, "report")) : `v1/jobs/${view.id}/report`;
  if (view !== current) return;
  const explanations = answer.parts.filter((part) => part.isExplanation).flatMap(partElements);
  byId("answer").replaceChildren(
    element("p", { className: "hint" }, answer.context.join(" ")),
    element("dl", {}, ...answer.figures.map(({ label, value }) => element("div", {}, element("dt", {}, label), element("dd", {}, value)))),
    ...answer.notices.map(({ severity, text }) => element("p", { className: `warning ${severity}` }, inPageTerms(text))),
    ...answer.parts.filter((part) => !part.isExplanation).flatMap(partElements),
    ...(explanations.length ? [element("details", {}, element("summary", {}, "What these figures mean"), ...explanations)] : []),
  );
  byId("open-report").href = href;
  byId("downloads").replaceChildren(...downloads.filter(([, , , kind]) => (kind ?? job.kind) === job.kind).map(([label, route, ending, kind]) =>
    element("button", { type: "button", title: kind === "run" ? "The first 1,000" : "", onclick: reporting(() => download(view.id, route, ending)) }, label)));
  byId("outputs").hidden = false;
}

function partElements({ text, table }) {
  if (!table) return [element("p", {}, inPageTerms(text))];
  const columns = table.columns.map(({ heading, isNumeric }) => [heading, isNumeric]);
  const filled = element("div", { className: "scroll", tabIndex: 0 }, fillTable(element("table"), columns, table.rows));
  return text ? [element("h3", {}, inPageTerms(text)), filled] : [filled];
}
