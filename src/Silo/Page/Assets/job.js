// One job: its progress, its running estimates, and then its answer.
import { call, follow, isFinished, json, key } from "./api.js";
import { byId, count, element, figure, fillTable, say } from "./dom.js";
import { plot } from "./plot.js";
import { errorText, inPageTerms } from "./wording.js";

const mostPoints = 600;

let current = null;

export function titleOf(job) {
  const kind = job.statistic && job.kind !== "run" ? ` (${job.kind})` : "";
  const columns = job.file && job.columns ? ` of ${job.columns.join(", ")}` : "";
  const file = job.file ? ` in ${job.file}` : "";
  return job.label ?? `${job.statistic ?? job.kind}${kind}${columns}${file}`;
}

export function startJobView() {
  const act = (id, work) => byId(id).addEventListener("click", () => work().catch((problem) => say("job-problem", problem.message)));
  act("cancel", () => call(`v1/jobs/${current.id}/cancel`, { method: "POST" }));
  act("save-report", async () => element("a", { href: await reportCopy(current), download: `jab-${current.id.slice(-8)}.html` }).click());
  byId("target").addEventListener("change", drawHistory);
  addEventListener("resize", drawHistory);
}

export async function watch(id, onEnded) {
  current?.stop.abort();
  if (current?.report) URL.revokeObjectURL(current.report);
  const view = (current = { id, stop: new AbortController(), history: [] });
  byId("answer").replaceChildren();
  byId("convergence").hidden = byId("open-report").hidden = byId("save-report").hidden = true;
  say("job-problem", null);
  try {
    for await (const job of follow(id, view.stop.signal)) {
      if (view !== current) return;
      showState(job);
      if (isFinished(job)) onEnded();
      if (job.status === "succeeded") await showResult(view);
    }
  } catch (problem) {
    if (view !== current) return;
    byId("job-body").hidden = false;
    byId("job-empty").hidden = byId("cancel").hidden = byId("job-progress").hidden = true;
    say("job-problem", problem.message);
  }
}

function showState(job) {
  const progress = isFinished(job) ? null : job.progress;
  byId("job-empty").hidden = true;
  byId("job-body").hidden = false;
  byId("job-title").textContent = titleOf(job);
  if (byId("job-status").textContent !== job.status) Object.assign(byId("job-status"), { textContent: job.status, className: `status ${job.status}` });
  byId("job-detail").textContent = progress ? `${progress.phase}: ${count(progress.done)} of ${count(progress.total)}` : "";
  byId("cancel").hidden = byId("job-progress").hidden = isFinished(job);
  Object.assign(byId("job-progress"), { max: progress?.total || 1, value: progress?.done ?? 0 });
  say("job-problem", job.error && errorText(job.error));
  if (progress?.estimates.length) record(progress);
}

// After a failover the job steps back to its checkpoint, and a new phase starts from nothing.
function record(progress) {
  const kept = current.history.filter((past) => past.phase === progress.phase && past.done < progress.done);
  current.history = [...kept.filter((_, at) => kept.length < mostPoints || at % 2), progress];
  const several = progress.estimates.some((estimate) => estimate.name !== progress.estimates[0].name);
  const names = progress.estimates.map((estimate) => (several ? `${estimate.name}: ${estimate.target}` : estimate.target));
  if (names.join() !== [...byId("target").options].map((option) => option.text).join()) byId("target").replaceChildren(...names.map((name) => element("option", {}, name)));
  byId("convergence").hidden = false;
  drawHistory();
}

function drawHistory() {
  const latest = current?.history.at(-1);
  if (!latest) return;
  const chosen = byId("target").selectedIndex;
  const now = latest.estimates[chosen];
  const trace = (value, reach) => current.history
    .map((past) => ({ x: past.done, y: past.estimates[chosen]?.[value], reach: 2 * (past.estimates[chosen]?.[reach] ?? 0) }))
    .filter((point) => Number.isFinite(point.y));
  byId("value-caption").textContent = `Value: ${figure(now.value, now.value, 5)}`;
  byId("jab-figure").hidden = !Number.isFinite(now.jabVariance);
  byId("jab-caption").textContent = `JAB variance: ${figure(now.jabVariance, now.jabVarianceError, 2)} ± ${figure(2 * now.jabVarianceError, now.jabVarianceError, 2)}`;
  plot(byId("value-plot"), trace("value"), latest.total);
  plot(byId("jab-plot"), trace("jabVariance", "jabVarianceError"), latest.total);
}

const reportAddress = (id) => `v1/jobs/${id}/report`;

const reportCopy = async (view) => (view.report ??= URL.createObjectURL(await (await call(reportAddress(view.id))).blob()));

async function showResult(view) {
  const [result, answer] = await Promise.all([json(`v1/jobs/${view.id}/result`), json(`page/answers/${view.id}`)]);

  // A plain link cannot carry the key.
  const href = key.get() ? await reportCopy(view) : reportAddress(view.id);
  if (view !== current) return;
  byId("job-detail").textContent = result.execution ? `${figure(result.execution.seconds, undefined, 2)}\u00a0s` : "";
  byId("answer").replaceChildren(
    element("p", { className: "hint" }, answer.context.join(" ")),
    element("dl", {}, ...answer.figures.map(({ label, value }) => element("div", {}, element("dt", {}, label), element("dd", {}, value)))),
    ...answer.notices.map(({ severity, text }) => element("p", { className: `warning ${severity}` }, inPageTerms(text))),
    ...answer.parts.flatMap(partElements),
  );
  Object.assign(byId("open-report"), { href, hidden: false });
  byId("save-report").hidden = false;
  if (view.history.length && result.kind === "run") {
    const estimates = result.estimates.flatMap(({ name, targets }) => targets.map(({ target, value, jab }) => ({ name, target, value, jabVariance: jab?.variance, jabVarianceError: jab?.varianceError })));
    if (estimates.length === view.history.at(-1).estimates.length) record({ ...view.history.at(-1), done: result.replicates, total: result.replicates, estimates });
    byId("convergence").hidden = view.history.length < 3;
  }
}

function partElements({ text, table }) {
  if (!table) return [element("p", { className: "hint" }, inPageTerms(text))];
  const columns = table.columns.map(({ heading, isNumeric }) => [heading, isNumeric]);
  const filled = element("div", { className: "scroll" }, fillTable(element("table"), columns, table.rows));
  return text ? [element("h3", {}, inPageTerms(text)), filled] : [filled];
}
