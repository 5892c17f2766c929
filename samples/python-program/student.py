"""A generator of normal data, and Student's interval for their mean. It needs only Python's own library."""

import json
import math
import random
import statistics
import sys
from typing import Any

Message = dict[str, Any]


def generate(n: int, seed: int, parameters: Message) -> Message:
    stream = random.Random(seed)
    return {"columns": {"x": [stream.gauss(parameters["mean"], 1) for _ in range(n)]}}


def analyse(values: list[float], parameters: Message) -> Message:
    mean = statistics.fmean(values)
    error = math.sqrt(sum((value - mean) ** 2 for value in values) / (len(values) - 1) / len(values))
    margin = parameters["critical"] * error
    return {"estimate": mean, "standardError": error, "lower": mean - margin, "upper": mean + margin}


for line in sys.stdin:
    call = json.loads(line)
    if "columns" in call:
        answer = analyse(call["columns"]["x"], call["parameters"])
    else:
        answer = generate(call["n"], call["seed"], call["parameters"])
    print(json.dumps(answer), flush=True)
