"""The power of each comparison once its critical value is moved so that its real size is 5%.

Usage: equal_size.py DIR, after `jab campaign campaigns/compare.json --out DIR --each-run`.
"""

import csv
import sys
from collections import defaultdict
from pathlib import Path

SIZE = 0.05
TESTS = ["step-down", "superiority", "confidence-set"]


def power(under_null: list[float], under_alternative: list[float]) -> float:
    """Runs that tie at the critical p-value are rejected by lot, which makes the size exact."""
    allowed = SIZE * len(under_null)
    critical = sorted(under_null)[int(allowed)]
    chance = (allowed - sum(p < critical for p in under_null)) / under_null.count(critical)
    below = sum(p < critical for p in under_alternative)
    return (below + chance * under_alternative.count(critical)) / len(under_alternative)


def main() -> None:
    p_values: dict[tuple[str, str, str], list[float]] = defaultdict(list)
    with (Path(sys.argv[1]) / "runs.csv").open(newline="") as runs:
        for row in csv.DictReader(runs):
            if row["quantity"].endswith("p-value"):
                p_values[row["model"], row["analysis"], row["quantity"].split()[0]].append(float(row["value"]))

    for model in dict.fromkeys(key[0] for key in p_values if key[0].endswith("equal")):
        ahead = model.replace("equal", "with one ahead")
        cells = []
        for test in TESTS:
            both = [power(p_values[model, way, test], p_values[ahead, way, test]) for way in ("calibrated", "published")]
            cells.append(f"{test} {both[0]:.2f} / {both[1]:.2f}")
        print(f"{ahead}: " + ", ".join(cells))


if __name__ == "__main__":
    main()
