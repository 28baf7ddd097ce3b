"""What a stage of the methane flame costs, beside Cantera's properties and beside stock solvers."""

from pathlib import Path
from statistics import median

from cases import CASES, PAPER_METHOD, distance, last_frame
from gases import SHIPPED, solution
from kernels import cantera_times, flame_states
from programs import SHARED, run
from timing import spread, table, timed_flame

METHANE = CASES["methane"]
PARTS = {
    "reaction solve: rates, sparse solves and updates": (
        ["MISDCReaction"],
        ["CellJacobian", "CellFactor", "FlameReaction"],
    ),
    "reaction solve: Jacobians and their factors": (["CellJacobian", "CellFactor"], []),
    "reaction solve: between averages and centres": (["FlameReaction"], []),
    "diffusion solve": (["MISDCDiffusion"], []),
    "T and species enthalpies": (["FlameState"], []),
    "transport coefficients": (["FlameTransport"], []),
    "fluxes and velocity": (["FlameFluxes"], []),
    "quadrature": (["MISDCQuadrature"], []),
}


def measure(quick: bool) -> dict:
    final = last_frame(SHARED / "flames/methane-final.h5")["T"]
    paper = (*PAPER_METHOD, *METHANE.paper_step(128))
    short = ("-ts_max_steps", 2) if quick else ()
    gas = solution(SHIPPED / "gri30.yaml")
    states = flame_states(gas, "CH4")

    def peer() -> float:
        times = cantera_times(gas, states, 10)
        return sum(times[key] - times[f"{key}_overhead"] for key in ("rates", "transport"))

    def flame(cells: int, *options: object, repeats: int = 9) -> dict:
        """The median of some runs, each between two timings of Cantera."""
        turns = [
            (peer(), timed_flame(*METHANE.options(cells), *options, *short), peer())
            for _ in range(1 if quick else repeats)
        ]
        peers = [(before + after) / 2 for before, _, after in turns]
        runs = [run for _, run, _ in turns]
        middle = sorted(runs, key=lambda run: run["seconds"])[len(runs) // 2]
        return {key: middle[key] for key in ("seconds", "stage", "events")} | {
            "error": distance(middle["T"], final),
            "cantera": median(peers),
            "ratios": [run["stage"] / seconds for run, seconds in zip(runs, peers, strict=True)],
        }

    runs = {
        "defaults": flame(128),
        "defaults, 1,024 cells": flame(1024, repeats=3),
        "the paper's settings": flame(128, *paper),
    }
    if run("misdc-gas", "-gas_mechanism", "gri30.yaml", "-misdc_simd", "avx2", check=False).returncode == 0:
        runs["defaults, AVX2"] = flame(128, "-misdc_simd", "avx2")
        runs["defaults, AVX2, 1,024 cells"] = flame(1024, "-misdc_simd", "avx2", repeats=3)
    runs["defaults, portable"] = flame(128, "-misdc_simd", "portable")
    for solver in ("newtonls", "kinsol"):
        runs[f"the paper's settings, `{solver}`"] = flame(128, *paper, "-misdc_reaction_snes_type", solver, repeats=1)
    return runs


def shares(events: dict) -> list[float]:
    parts = [sum(map(events.get, plus)) - sum(map(events.get, minus)) for plus, minus in PARTS.values()]
    return [part / events["TSStep"] for part in (*parts, events["TSStep"] - sum(parts))]


def report(runs: dict, figures: Path) -> str:
    stock = runs["the paper's settings, `newtonls`"]["seconds"]
    rows = [
        [
            name,
            f"{1e6 * run['stage']:.3g}",
            f"{1e6 * run['cantera']:.1f}",
            spread(run["ratios"]),
            f"{run['seconds']:.3g}",
            "" if "1,024" in name else f"{stock / run['seconds']:.3g}",
            "" if "1,024" in name else f"{run['error']:.3g}",
        ]
        for name, run in runs.items()
    ]
    columns = [name for name in runs if name.startswith("defaults") and "portable" not in name]
    parts = zip([*PARTS, "the rest"], *(shares(runs[name]["events"]) for name in columns), strict=False)
    header = [
        "run",
        "µs a cell and stage",
        "Cantera, µs",
        "ratio",
        "stepping, s",
        "`newtonls` over it",
        "error in T, K",
    ]
    return f"""## A stage of the transient flame

The paper's methane flame, with GRI-Mech 3.0, on 128 cells unless the row says otherwise. A stage is both solves and
all properties at one node; its cost is the whole time in `TSStep` over the stages and the cells. Cantera's time is
for one evaluation of rates and transport, taken before and after each run. Figures are medians, with the range of
the ratio. The error is the mean difference from a separate implementation on 1,024 cells.

{table(header, rows)}

Where the time goes, from `-log_view`:

{table(["", *columns], [[part, *(f"{share:.0%}" for share in values)] for part, *values in parts])}
"""
