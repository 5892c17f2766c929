// The jobs, a page at a time, and the silos with their load.
import { call, isFinished, json } from "./api.js";
import { byId, compact, element, fillTable, say } from "./dom.js";
import { secondsTaken, titleOf } from "./job.js";

const pageSize = 10;

// The server cannot search, so a filter reads this many jobs for each page.
const searchedAtOnce = 500;

const status = (name) => element("span", { className: `status ${name}` }, name);

// Where each page up to the shown one begins, and where the next would.
let starts = [null];
let next = null;
let shownJobs = "";
let refreshes = 0;
let threads = 1;
let refresh;

export const clusterThreads = () => threads;

export function startLists(onChange) {
  refresh = onChange;
  const turnTo = (pages) => {
    starts = pages;
    refresh();
  };
  for (const id of ["job-filter", "job-state"]) byId(id).addEventListener("input", () => turnTo([null]));
  byId("older").addEventListener("click", () => next !== starts.at(-1) && turnTo([...starts, next]));
  byId("newer").addEventListener("click", () => starts.length > 1 && turnTo(starts.slice(0, -1)));
}

export async function refreshLists() {
  const mine = ++refreshes;
  const [page, { silos }] = await Promise.all([findJobs(), json("v1/silos")]);
  if (mine !== refreshes) return;
  next = page.next;
  byId("older").disabled = !next;
  byId("newer").disabled = starts.length === 1;
  showJobs(page.jobs);
  threads = Math.max(1, silos.reduce((sum, silo) => sum + silo.threads, 0));
  fillTable(byId("silos"), [["Silo"], ["Status"], ["Threads busy"], ["Jobs", true], ["Replicates", true]], silos.map((silo) => [
    element("span", { title: silo.address }, silo.name),
    status(silo.status),
    element("span", {}, element("progress", { max: silo.threads || 1, value: silo.busyThreads, ariaLabel: "Load" }), `${silo.busyThreads}\u00a0of\u00a0${silo.threads}`),
    String(silo.jobs),
    compact(silo.replicates),
  ]));
}

async function findJobs() {
  const words = byId("job-filter").value.trim().toLowerCase();
  const asked = { limit: words ? searchedAtOnce : pageSize + 1, status: byId("job-state").value, before: starts.at(-1) };
  const page = await json(`v1/jobs?${new URLSearchParams(Object.entries(asked).filter(([, value]) => value))}`);
  const found = page.jobs.filter((job) => [titleOf(job), job.kind, job.file ?? "", job.id].some((text) => text.toLowerCase().includes(words)));
  return { jobs: found.slice(0, pageSize), next: found.length > pageSize ? found[pageSize - 1].id : page.next };
}

/** The first press only arms the button, since a result cannot be brought back. */
function deleteButton(job) {
  const button = element("button", { type: "button", className: "delete", ariaLabel: `Delete ${titleOf(job)}` }, "Delete");
  const arm = (isArmed) => {
    button.classList.toggle("armed", isArmed);
    button.textContent = isArmed ? "For good?" : "Delete";
  };
  button.addEventListener("blur", () => arm(false));
  button.addEventListener("click", async () => {
    if (!button.classList.contains("armed")) return arm(true);
    try {
      await call(`v1/jobs/${job.id}`, { method: "DELETE" });
      say("list-problem", null);
      if (location.hash === `#${job.id}`) location.hash = "";
    } catch (problem) {
      say("list-problem", problem.message);
    }
    refresh();
  });
  return button;
}

function showJobs(jobs) {
  // Redrawing would take the keyboard's focus from a link, so it waits for a change.
  const isFiltered = Boolean(byId("job-filter").value || byId("job-state").value || starts.length > 1);
  const state = JSON.stringify([jobs.map((job) => [job.id, job.status]), location.hash, isFiltered, next]);
  if (state === shownJobs) return;
  shownJobs = state;
  if (jobs.length === 0) {
    const text = next ? `None among these ${searchedAtOnce}; “Older” looks further.` : isFiltered ? "None found." : "None yet.";
    return byId("jobs").replaceChildren(element("tr", {}, element("td", { className: "hint" }, text)));
  }
  const table = fillTable(byId("jobs"), [["Job"], ["Status"], ["Submitted"], ["Took", true], [""]], jobs.map((job) => [
    element("a", { href: `#${job.id}`, title: `${titleOf(job)} (${job.id})` }, titleOf(job)),
    status(job.status),
    new Date(job.createdAt).toLocaleString("en-GB", { day: "numeric", month: "short", hour: "2-digit", minute: "2-digit" }),
    job.finishedAt ? secondsTaken(job) : "",
    isFinished(job) ? deleteButton(job) : "",
  ]));
  jobs.forEach((job, row) => table.tBodies[0].rows[row].classList.toggle("current", location.hash === `#${job.id}`));
}
