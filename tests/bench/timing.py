"""A timed run of misdc-flame, and the tables that the reports are made of."""

import csv
import tempfile
from pathlib import Path

from cases import run_flame


def timed_flame(*options: object, ranks: int = 1, repeats: int = 1) -> dict:
    """The quickest of some runs: its summary, its last frame, and the seconds in each of PETSc's log events."""
    runs = []
    for _ in range(repeats):
        with tempfile.TemporaryDirectory() as folder:
            log, events = Path(folder, "log.csv"), {}
            flame = run_flame(Path(folder), *options, "-log_view", f":{log}:ascii_csv", ranks=ranks)
            for row in csv.DictReader(log.read_text().splitlines()):
                events[row["Event Name"]] = max(events.get(row["Event Name"], 0.0), float(row["Time"]))
        stages = 2 * flame["sweeps"] * flame["cells"]
        runs.append(flame | {"events": events, "seconds": events["TSStep"], "stage": events["TSStep"] / stages})
    return min(runs, key=lambda run: run["seconds"])


def table(header: list[str], rows: list[list[str]]) -> str:
    return "\n".join("| " + " | ".join(row) + " |" for row in [header, ["---"] * len(header), *rows])
