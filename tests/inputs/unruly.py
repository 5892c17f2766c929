"""A program that misbehaves, in the way that its parameters name, whenever its seed is a multiple of their "every"."""

import json
import os
import sys
import time
from pathlib import Path

ANSWERS = {
    "error": '{"error": "no convergence"}',
    "text": "Loading required package",
    "nan": '{"estimate": NaN}',
    "word": '{"estimate": "many"}',
    "twice": '{"estimate": 1}\n{"estimate": 2}',
    "large": '{"estimate": 1' + " " * 2_000_000 + "}",
    "crossed": '{"lower": 2, "upper": 1}',
    "empty": "{}",
    "short": '{"columns": {"x": [1, 2]}}',
}

for line in sys.stdin:
    call = json.loads(line)
    seed, parameters = call["seed"], call["parameters"]
    print(f"working on {seed}", file=sys.stderr, flush=True)
    mark = Path(parameters.get("folder", "")) / str(os.getpid())
    if "folder" in parameters and not mark.exists():
        mark.write_text(json.dumps(dict(os.environ)))
    time.sleep(parameters.get("seconds", 0))
    fault = parameters.get("fault") if seed % parameters.get("every", 5) == 0 else None
    if fault == "crash":
        sys.exit("out of luck")
    if fault == "hang":
        time.sleep(120)
    usual = {"estimate": seed / 2**31} if "columns" in call else {"columns": {"x": [seed % (t + 2) for t in range(call["n"])]}}
    sys.stdout.write(ANSWERS.get(fault or "", json.dumps(usual)) + "\n")
    sys.stdout.flush()
