// One share done and one time left for a whole job, whose phases each count in units of their own.

// A phase's pace means little until it has been watched for this long.
const leastSeconds = 0.7;

/** Returns a function from each of a job's states to its { share, secondsLeft }. The share never falls. */
export function wholeJob(threads) {
  let phase = null;
  let latest = { share: 0, secondsLeft: null };
  return (job) => {
    const now = performance.now() / 1000;
    const { progress } = job;
    if (!progress || !job.startedAt) return latest;

    // After a failover the job steps back to its checkpoint, and its pace must be taken anew.
    if (phase?.name !== progress.phase || phase.total !== progress.total || progress.done < phase.done) {
      phase = { name: progress.phase, total: progress.total, done: progress.done, since: now };
    }
    const elapsed = Math.max(0, (Date.now() - new Date(job.startedAt)) / 1000);
    const isPaced = now - phase.since > leastSeconds && progress.done > phase.done;
    const ofPhase = isPaced ? ((now - phase.since) * (progress.total - progress.done)) / (progress.done - phase.done) : 0;

    // The server's forecast allows for the phases to come. A phase that takes most of the time is the better guide.
    const forecast = job.estimatedSeconds / threads();
    const wholePhase = ofPhase / (1 - progress.done / progress.total || 1);
    const secondsLeft = wholePhase > 0.6 * forecast ? ofPhase : Math.max(ofPhase, forecast - elapsed);
    if (secondsLeft > 0) latest = { share: Math.max(latest.share, Math.min(0.99, elapsed / (elapsed + secondsLeft))), secondsLeft };
    else latest = { share: latest.share, secondsLeft: null };
    return latest;
  };
}

export function timeLeft(seconds) {
  if (seconds === null) return "";
  if (seconds < 90) return `about ${Math.ceil(seconds)}\u00a0s left`;
  return seconds < 5400 ? `about ${Math.round(seconds / 60)}\u00a0min left` : `about ${(seconds / 3600).toFixed(1)}\u00a0h left`;
}
