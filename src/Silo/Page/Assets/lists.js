// The latest jobs, and the silos with their load.
import { json } from "./api.js";
import { byId, compact, element, fillTable } from "./dom.js";
import { titleOf } from "./job.js";

const status = (name, detail = "") => element("span", { className: `status ${name}` }, name + detail);

let shownJobs = "";

export async function refreshLists() {
  const [{ jobs }, { silos }] = await Promise.all([json("v1/jobs?limit=12"), json("v1/silos")]);
  showJobs(jobs);
  fillTable(byId("silos"), [["Silo"], ["Status"], ["Threads busy"], ["Jobs", true], ["Replicates", true]], silos.map((silo) => [
    element("span", { title: silo.address }, silo.name),
    status(silo.status),
    element("span", {}, element("progress", { max: silo.threads || 1, value: silo.busyThreads, ariaLabel: "Load" }), `${silo.busyThreads} of ${silo.threads}`),
    String(silo.jobs),
    compact(silo.replicates),
  ]));
}

function showJobs(jobs) {
  // Redrawing would take the keyboard's focus from a link, so it waits for a change.
  const state = JSON.stringify([jobs.map((job) => [job.id, job.status]), location.hash]);
  if (state === shownJobs) return;
  shownJobs = state;
  if (jobs.length === 0) return byId("jobs").replaceChildren(element("tr", {}, element("td", { className: "hint" }, "None yet.")));
  const table = fillTable(byId("jobs"), [["Job"], ["Status"], ["Submitted"], ["Took", true]], jobs.map((job) => [
    element("a", { href: `#${job.id}`, title: `${titleOf(job)} (${job.id})` }, titleOf(job)),
    status(job.status),
    new Date(job.createdAt).toLocaleString("en-GB", { day: "numeric", month: "short", hour: "2-digit", minute: "2-digit" }),
    job.finishedAt ? `${((new Date(job.finishedAt) - new Date(job.startedAt ?? job.createdAt)) / 1000).toFixed(1)} s` : "",
  ]));
  jobs.forEach((job, row) => table.tBodies[0].rows[row].classList.toggle("current", location.hash === `#${job.id}`));
}
