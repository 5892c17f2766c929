// Calls to the server, with the API key where there is one. Addresses are relative, so the page works behind a proxy's prefix.

export class Refusal extends Error {
  constructor(status, message, template) {
    super(message);
    this.status = status;
    this.template = template;
  }
}

export const key = {
  get: () => sessionStorage.getItem("key"),
  set: (value) => sessionStorage.setItem("key", value),
};

export async function call(path, { headers = {}, ...options } = {}) {
  let response;
  try {
    response = await fetch(path, { ...options, headers: key.get() ? { ...headers, Authorization: `Bearer ${key.get()}` } : headers });
  } catch (problem) {
    throw options.signal?.aborted ? problem : new Refusal(0, "The server cannot be reached.");
  }
  if (response.ok) return response;
  const problem = await response.json().catch(() => ({}));
  if (response.status === 401) dispatchEvent(new Event("unauthorized"));
  throw new Refusal(response.status, problem.detail ?? problem.title ?? `The server answered ${response.status}.`, problem.template);
}

export const json = async (path, options) => (await call(path, options)).json();

export const pause = (milliseconds) => new Promise((resume) => setTimeout(resume, milliseconds));

export const isFinished = (job) => job.status !== "queued" && job.status !== "running";

/** A job's states until it ends, across lost connections. EventSource cannot send a key, so this reads the stream itself. */
export async function* follow(id, signal) {
  while (!signal.aborted) {
    try {
      const reader = (await call(`v1/jobs/${id}/events`, { signal })).body.pipeThrough(new TextDecoderStream()).getReader();
      let unread = "";
      for (let chunk = await reader.read(); !chunk.done; chunk = await reader.read()) {
        const lines = (unread + chunk.value).split("\n");
        unread = lines.pop();
        for (const line of lines.filter((text) => /^data: *\{/.test(text))) {
          const job = JSON.parse(line.slice("data:".length));
          if (!job.status) continue;
          yield job;
          if (isFinished(job)) return;
        }
      }
    } catch (problem) {
      if (problem.status >= 400 && problem.status < 500) throw problem;
    }
    await pause(1000);
  }
}
