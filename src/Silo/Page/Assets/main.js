// Starts the page, asks for the key where one is needed, and keeps the lists fresh.
import { json, key, pause } from "./api.js";
import { byId, say } from "./dom.js";
import { startForm } from "./form.js";
import { clearJobView, startJobView, watch } from "./job.js";
import { clusterThreads, refreshLists, startLists } from "./lists.js";

const main = document.querySelector("main");

async function refresh() {
  try {
    await refreshLists();
    say("offline", null);
  } catch (problem) {
    say("offline", problem.status === 401 ? null : `${problem.message} Trying again.`);
  }
}

function showJobInAddress() {
  if (!/^#[0-9a-f]+$/.test(location.hash)) return clearJobView();
  watch(location.hash.slice(1), clusterThreads, refresh);
  byId("job").scrollIntoView({ block: "nearest" });
}

function askForKey(problem) {
  main.hidden = true;
  byId("key-form").hidden = false;
  say("key-problem", problem);
  byId("key").select();
}

async function open() {
  byId("key-form").hidden = true;
  main.hidden = false;
  await refresh();
  if (!main.hidden) showJobInAddress();
}

const settings = await json("page/settings");
startForm(settings, (job) => (location.hash = job.id));
startJobView();
startLists(refresh);
addEventListener("hashchange", () => {
  showJobInAddress();
  refresh();
});
addEventListener("unauthorized", () => askForKey(key.get() ? "The server did not accept that key." : null));
byId("key-form").addEventListener("submit", (event) => {
  event.preventDefault();
  const typed = byId("key").value.trim();
  if (!/^[ -~]+$/.test(typed)) return askForKey("A key has only letters, digits and ASCII punctuation.");
  key.set(typed);
  open();
});

if (settings.needsKey && !key.get()) askForKey(null);
else await open();

for (;;) {
  await pause(1500);
  if (!main.hidden && !document.hidden) await refresh();
}
