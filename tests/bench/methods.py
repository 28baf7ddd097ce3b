"""The paper's comparison of methods on the hydrogen flame: the error in HO2 against the grid and the run time."""

import math
import sys
import tempfile
from pathlib import Path

import matplotlib.pyplot as plt
import numpy as np
from cases import CASES, PAPER_METHOD, distance, run_flame
from programs import BUILD, SHARED

HYDROGEN = CASES["hydrogen"]
STRANG = BUILD / "tests/bin/bench_strang"
FOUR_SWEEPS = (*PAPER_METHOD, "-ts_misdc_sweeps", 4)
TWO_NODES = (*PAPER_METHOD, "-ts_misdc_nodes", 2, "-ts_misdc_sweeps", 2)
METHODS = {
    "MISDC, defaults": ("misdc-flame", ()),
    "MISDC, 8 sweeps": ("misdc-flame", PAPER_METHOD),
    "MISDC, 4 sweeps": ("misdc-flame", FOUR_SWEEPS),
    "MISDC, 2 nodes": ("misdc-flame", TWO_NODES),
    "Strang": (STRANG, ()),
}
SHORT_STEPS = "Strang, shorter steps"
TIGHT_CVODE = ("-strang_rtol", 1e-5, "-strang_atol", 1e-10)


def solve(program: str | Path, options: tuple, cells: int, steps_per_step: int = 1) -> tuple[np.ndarray, float]:
    """The last HO2 and the seconds spent in steps, of which there are so many for each of the paper's."""
    dt = HYDROGEN.paper_step(cells * steps_per_step)
    with tempfile.TemporaryDirectory() as name:
        log = Path(name) / "log"
        frame = run_flame(Path(name), *HYDROGEN.options(cells), *dt, *options, "-log_view", f":{log}", program=program)
        seconds = next(float(line.split()[3]) for line in log.read_text().splitlines() if line.startswith("TSStep "))
    return frame["HO2"], seconds


def measure(quick: bool) -> dict:
    if not (SHARED.is_dir() and STRANG.exists()):
        return {}
    grids, repeats = ((128, 256), 1) if quick else ((128, 256, 512, 1024), 3)
    reference, _ = solve("misdc-flame", PAPER_METHOD, 2 * grids[-1])

    def point(cells: int, runs: list[tuple[np.ndarray, float]]) -> dict:
        return {"cells": cells, "error": distance(runs[0][0], reference), "seconds": min(run[1] for run in runs)}

    curves = {
        name: [point(cells, [solve(*method, cells) for _ in range(repeats)]) for cells in grids]
        for name, method in METHODS.items()
    }
    factors = (2, 4, 8) if quick else (4, 8, 16, 32, 64)
    short = [solve(STRANG, TIGHT_CVODE, 256, factor) for factor in factors]
    curves[SHORT_STEPS] = [point(256, [run]) for run in short]
    # From the changes between runs, which leave out the grid's own error.
    coarse, middle, fine = (profile for profile, _ in short[-3:])
    splitting = {"shorter": factors[-1], "order": math.log2(distance(coarse, middle) / distance(middle, fine))}
    return {"curves": curves, "splitting": splitting, "reference_cells": 2 * grids[-1], "mean": float(reference.mean())}


def plot(curves: dict, path: Path) -> None:
    figure, (by_cells, by_time) = plt.subplots(1, 2, figsize=(10, 4.4), sharey=True, layout="constrained")
    for (name, points), marker in zip(curves.items(), "osD^vx", strict=True):
        cells, seconds, errors = ([point[key] for point in points] for key in ("cells", "seconds", "error"))
        (line,) = by_time.loglog(seconds, errors, marker=marker, fillstyle="none", label=name)
        if name != SHORT_STEPS:
            by_cells.loglog(cells, errors, marker=marker, fillstyle="none", color=line.get_color())
    cells = np.array([point["cells"] for point in curves["Strang"]])
    for order, name in ((1, "Strang"), (2, "MISDC, 2 nodes"), (4, "MISDC, 8 sweeps")):
        slope = 0.4 * curves[name][-1]["error"] * (cells[-1] / cells) ** order
        by_cells.loglog(cells[-2:], slope[-2:], ":", color="grey")
        by_cells.annotate(f"order {order}", (cells[-2], slope[-2]), ha="right", va="top", color="grey")
    by_cells.set_xticks(cells, map(str, cells))
    by_cells.set_xticks([], minor=True)
    by_cells.set(xlabel="cells", ylabel="$L^1$ error in the mass fraction of HO$_2$")
    by_time.set(xlabel="run time, s")
    figure.legend(loc="outside upper center", ncols=len(curves), frameon=False, fontsize=9)
    figure.savefig(path, dpi=110)
    plt.close(figure)


def report(results: dict, figures: Path) -> str:
    lines = ["## Methods on the hydrogen flame", ""]
    if not results:
        return "\n".join([*lines, "Not measured: it needs SUNDIALS' CVODE and the paper's reference states.", ""])
    curves = results["curves"]
    plot(curves, figures / "methods.png")
    grids, shortest = [point["cells"] for point in curves["Strang"]], curves[SHORT_STEPS][-1]
    splitting = results["splitting"]
    lines += [
        f"The L¹ error in the mass fraction of HO₂, whose mean is {results['mean']:.1e}, after 1.6 ms, against eight "
        f"sweeps on {results['reference_cells']:,} cells. Every method takes the paper's step (33 steps on 128 cells) "
        "and has the same fourth-order operators in space, kernels and linear solvers. The time is that of the steps, "
        "on one core.",
        "",
        "![The error against the cell count and against the run time](figures/methods.png)",
        "",
        "| method | " + " | ".join(f"n = {cells:,}" for cells in grids) + " | last order |",
        "| --- " * (len(grids) + 2) + "|",
    ]
    for name in METHODS:
        entries = " | ".join(f"{point['error']:.1e} in {point['seconds']:.2f} s" for point in curves[name])
        order = math.log2(curves[name][-2]["error"] / curves[name][-1]["error"])
        lines.append(f"| {name} | {entries} | {order:.1f} |")
    lines += [
        "",
        "The rows with 8 and 4 sweeps have three nodes and the paper's copy predictor. The row with 2 nodes has that "
        "predictor and two sweeps.",
        "",
        "Strang splitting (`tests/bench/strang.c`) alternates chemistry with a trapezoidal step of transport, and has "
        "the volume-discrepancy correction too. CVODE integrates the chemistry on eight cells at once, with the "
        "analytic Jacobian, the sparse LU and a relative tolerance of 1e-3. The paper's step is far longer than the "
        "radicals' lifetimes, so the splitting shows its second order only with shorter steps. On 256 cells, with "
        f"steps up to {splitting['shorter']} times shorter and a tolerance of 1e-5, it converges in time at order "
        f"{splitting['order']:.1f}, to an error of {shortest['error']:.1e} in {shortest['seconds']:.1f} s.",
    ]
    return "\n".join(lines) + "\n"


if __name__ == "__main__":
    print(report(measure("--quick" in sys.argv), Path()))
