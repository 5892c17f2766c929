import json
import multiprocessing
import re
import signal
import socket
import subprocess
import sys
import time
import urllib.request

import numpy as np
import pytest

import jabcluster

pytestmark = pytest.mark.filterwarnings("ignore::jabcluster.JabWarning")

ENDLESS = """
import jabcluster, sys
try:
    jabcluster.run([i * i % 17 for i in range(500)], "sd", replicates=1e10, jab="off", progress=True, cluster={cluster!r})
except KeyboardInterrupt:
    print(jabcluster.variance([1, 5, 2, 4], block_length=1).estimates[0]["value"])
"""


def normal(n, seed, true_mean):
    return np.random.default_rng(seed).normal(true_mean, size=n)


def student(columns, seed):
    x = columns["x"]
    if seed % 50 == 0:
        raise ArithmeticError("bad luck")
    error = x.std(ddof=1) / np.sqrt(len(x))
    margin = 2.262157 * error
    return {"estimate": x.mean(), "standard_error": error, "lower": x.mean() - margin, "upper": x.mean() + margin}


def mean_of(values):
    return jabcluster.variance(values, block_length=1).estimates[0]["value"]


def interrupt(cluster):
    """What a job prints after Ctrl+C. It goes on to a second job."""
    program = [sys.executable, "-W", "ignore", "-c", ENDLESS.format(cluster=cluster)]

    def heed_interrupts():
        signal.signal(signal.SIGINT, signal.SIG_DFL)

    with subprocess.Popen(program, stdout=subprocess.PIPE, stderr=subprocess.PIPE, preexec_fn=heed_interrupts) as job:
        assert re.match(rb"\r[a-z]", job.stderr.read(2))
        job.send_signal(signal.SIGINT)
        return job.communicate(timeout=60)[0].strip()


@pytest.fixture
def server(tmp_path):
    with socket.socket() as free:
        free.bind(("127.0.0.1", 0))
        url = f"http://127.0.0.1:{free.getsockname()[1]}"
    options = ["--urls", url, "--data", tmp_path, "--set", "Jab:Limits:MaxJobSeconds=1e9"]
    serve = [sys.executable, "-m", "jabcluster", "serve", *options]
    with subprocess.Popen(serve, stdout=subprocess.DEVNULL) as process:
        try:
            for _ in range(600):
                try:
                    urllib.request.urlopen(f"{url}/health/ready").close()
                    break
                except OSError:
                    time.sleep(0.1)
            yield url
        finally:
            process.kill()


def test_functions_are_a_generator_and_a_procedure():
    study = {
        "runs": 2000,
        "sizes": [10],
        "models": [{"generator": normal, "grid": {"true_mean": [3]}, "truth": [{"value": 3}]}],
        "analyses": [{"procedure": student}, {"name": "ours", "block_length": 1, "replicates": 100, "runs": 40}],
    }

    result = jabcluster.campaign(study, threads=2)

    coverage = result.to_frame().query("quantity == 'interval' and measure == 'coverage'").iloc[0]
    assert abs(coverage["value"] - 0.95) < 4 * coverage["monte_carlo_error"]
    assert re.search(r"ArithmeticError: bad luck \(test_running.py, line \d+\)", result.cells[0]["failures"][0]["message"])
    assert result.cells == jabcluster.campaign(threads=1, **study).cells


def test_a_campaigns_file_gives_the_commands_json(command, tmp_path):
    file = tmp_path / "study.json"
    file.write_text('{"runs": 30, "sizes": 40, /* one model */ "models": {"ar": 0.5}, "analyses": {"replicates": 100}}')

    assert jabcluster.campaign(file).cells == command("campaign", str(file))["cells"]


def test_ctrl_c_stops_a_job_and_the_next_one_runs():
    assert interrupt(cluster=None) == b"3"


def test_a_cluster_gives_the_same_numbers_and_ctrl_c_cancels_its_job(server):
    values = np.random.default_rng(5).standard_normal(60)

    remote = jabcluster.run(values, replicates=1000, cluster=server, label="mine")

    assert remote.estimates == jabcluster.run(values, replicates=1000).estimates
    assert interrupt(cluster=server) == b"3"
    with urllib.request.urlopen(f"{server}/v1/jobs") as listing:
        jobs = json.load(listing)["jobs"]
    assert [(job["status"], job.get("label")) for job in jobs] == [("cancelled", None), ("succeeded", "mine")]
    with pytest.raises(ValueError, match="never sent"):
        jabcluster.campaign(sizes=[10], models=[{}], analyses=[{"procedure": student}], cluster=server)


def test_forked_workers_get_engines_of_their_own():
    assert mean_of([1, 2, 6]) == 3
    with multiprocessing.get_context("fork").Pool(2) as pool:
        assert pool.map(mean_of, [[1, 3, 5, 7], [2, 4, 6, 12]]) == [4, 6]


def test_a_program_that_is_named_but_missing_is_explained(monkeypatch):
    monkeypatch.setenv("JAB_EXECUTABLE", "/no/such/jab")
    with pytest.raises(jabcluster.JabError, match="JAB_EXECUTABLE names"):
        jabcluster.run([1, 2, 3])


@pytest.mark.parametrize("page", ["README.md", "docs/python.md", "clients/python/README.md"])
def test_the_manuals_examples_run(page, root, tmp_path, monkeypatch):
    (tmp_path / "data").symlink_to(root / "data")
    monkeypatch.chdir(tmp_path)
    blocks = re.findall(r"^```python\n(.*?)^```", (root / page).read_text(), re.MULTILINE | re.DOTALL)
    names = {}

    exec("\n".join(blocks), names)

    assert isinstance(names["result"], jabcluster.Result)
