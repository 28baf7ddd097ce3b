"""How long a mechanism takes to load, beside Cantera, and how that grows with the file."""

import os
import subprocess
import sys
import tempfile
import time
import warnings
from pathlib import Path

import cantera as ct
from cantera import ck2yaml

SOURCE = Path(__file__).resolve().parents[2]
PROGRAM = Path(os.environ.get("MISDC_BUILD", SOURCE / "build")) / "bin/misdc-gas"
ARAMCO = [
    SOURCE.parent / f"shared/mechanisms/aramco13/AramcoMech_1.3_{part}.dat" for part in ("C4_chem", "therm", "tran")
]


def load(arguments: list[str | Path], repeats: int) -> dict:
    """The least wall time of a whole run of misdc-gas, and of its reading as PETSc's log has it."""
    whole, reading = [], []
    for _ in range(repeats):
        start = time.perf_counter()
        log = subprocess.run([PROGRAM, *arguments, "-log_view"], capture_output=True, text=True, check=True).stdout
        whole.append(time.perf_counter() - start)
        reading += [float(line.split()[3]) for line in log.splitlines() if line.startswith("GasRead ")]
    return {"whole": min(whole), "reading": min(reading)}


def beside_cantera(folder: Path, repeats: int) -> dict:
    """One state is computed, so that no fit can be put off."""
    (folder / "state.csv").write_text("T,p,Y_N2\n1000,101325,1\n")
    files = ["-gas_mechanism", ARAMCO[0], "-gas_thermo", ARAMCO[1], "-gas_transport", ARAMCO[2]]
    ours = load([*files, "-gas_states", folder / "state.csv"], repeats)
    start = time.perf_counter()
    ck2yaml.convert(*map(str, ARAMCO), out_name=str(folder / "aramco.yaml"), quiet=True, permissive=True)
    converted = time.perf_counter()
    with warnings.catch_warnings():
        warnings.simplefilter("ignore")
        ct.Solution(folder / "aramco.yaml")
    return ours | {"cantera_convert": converted - start, "cantera_load": time.perf_counter() - converted}


def isomers(count: int, kind: str) -> str:
    """A mechanism of `count` species, each of which turns into the next five."""
    pairs = [(f"S{i}", f"S{(i + step) % count}") for i in range(count) for step in range(1, 6)]
    names = [f"S{i}" for i in range(count)]
    if kind == "YAML":
        thermo = "{model: NASA7, temperature-ranges: [200, 6000], data: [[3.5, 0, 0, 0, 0, -1000, 4]]}"
        lines = ["phases:", f"- {{name: gas, thermo: ideal-gas, kinetics: gas, species: [{', '.join(names)}]}}"]
        lines += ["species:", *(f"- {{name: {name}, composition: {{N: 2}}, thermo: {thermo}}}" for name in names)]
        lines += ["reactions:", *(f"- {{equation: {a} <=> {b}, rate-constant: [1.0e8, 0.5, 1000]}}" for a, b in pairs)]
    else:
        a = [f"{value:15.8E}" for value in (3.5, 0, 0, 0, 0, -1000, 4) * 2]
        body = "\n".join(f"{''.join(a[5 * i : 5 * i + 5]):79}{i + 2}" for i in range(3))
        lines = ["ELEMENTS N END", "SPECIES", *names, "END", "THERMO"]
        lines += [f"{name:24}{'N   2':20}G   200.000  6000.000 1000.00      1\n{body}" for name in names]
        lines += ["END", "REACTIONS", *(f"{a}={b} 1.0E8 0.5 1000" for a, b in pairs), "END"]
    return "\n".join(lines) + "\n"


def measure(quick: bool) -> dict:
    repeats = 1 if quick else 3
    with tempfile.TemporaryDirectory() as name:
        folder, growth = Path(name), []
        for kind in ("CHEMKIN", "YAML"):
            for count in (100, 1000) if quick else (1000, 10000, 80000):
                size = (folder / "mechanism").write_text(isomers(count, kind))
                times = load(["-gas_mechanism", folder / "mechanism"], repeats)
                growth.append({"format": kind, "species": count, "megabytes": size / 1e6} | times)
        return {"growth": growth, "aramco13": beside_cantera(folder, repeats) if ARAMCO[0].exists() else None}


def report(results: dict, figures: Path) -> str:
    lines = ["## Loading a mechanism", ""]
    if aramco := results["aramco13"]:
        peer = aramco["cantera_convert"] + aramco["cantera_load"]
        lines += [
            f"AramcoMech 1.3 (253 species, 1,542 reactions) loads from its CHEMKIN files in {aramco['whole']:.2f} s, "
            f"{aramco['whole'] / peer:.3f} of Cantera's {peer:.2f} s ({aramco['cantera_convert']:.2f} s to convert and "
            f"{aramco['cantera_load']:.2f} s to load). Ours is the wall time of a whole `misdc-gas` process that fits "
            "the transport and computes one state; Cantera's leaves out the start of Python.",
            "",
        ]
    lines += [
        "Generated mechanisms with five reactions a species and no transport data show the growth. Reading is the "
        "`GasRead` event of `-log_view`, and includes the checks.",
        "",
        "| format | species | file, MB | reading, s | ms per MB | whole process, s |",
        "| --- | --- | --- | --- | --- | --- |",
    ]
    lines += [
        f"| {row['format']} | {row['species']:,} | {row['megabytes']:.2f} | {row['reading']:.3f} "
        f"| {1e3 * row['reading'] / row['megabytes']:.0f} | {row['whole']:.2f} |"
        for row in results["growth"]
    ]
    return "\n".join(lines) + "\n"


if __name__ == "__main__":
    print(report(measure("--quick" in sys.argv), Path()))
