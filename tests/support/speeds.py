"""Steady flames of the reference mechanisms, by misdc-flame and by Cantera."""

import csv
import json
import os
import subprocess
import tempfile
import time
import warnings
from dataclasses import dataclass
from pathlib import Path

import cantera as ct
import gases
from programs import SHARED, command

FILES = {
    "aramco13": ("AramcoMech_1.3_C4_chem.dat", "AramcoMech_1.3_therm.dat", "AramcoMech_1.3_tran.dat"),
    "burke2012": ("chem.inp", None, "tran.dat"),
    "dme39": ("chem.inp", "therm.dat", "tran.dat"),
    "gri30": ("grimech30.dat", "thermo30.dat", "transport.dat"),
    "h2": ("mechanism.inp", "therm.dat", None),
    "nakamura": ("chem.inp", "therm.dat", "tran.dat"),
}
AIR = "O2:1,N2:3.76"


def files(mechanism: str) -> list[Path | None]:
    return [SHARED / "mechanisms" / mechanism / name if name else None for name in FILES[mechanism]]


def cantera_gas(mechanism: str) -> ct.Solution:
    if mechanism == "h2":  # Cantera cannot read its CHEMKIN file, and the shipped one holds the same figures
        return gases.solution(gases.SHIPPED / "hydrogen.yaml")
    with tempfile.TemporaryDirectory() as folder, warnings.catch_warnings():
        warnings.simplefilter("ignore")
        return gases.solution(gases.convert(Path(folder), *files(mechanism)))


def reference_rows() -> list[dict[str, str]]:
    """Cantera's speeds in the limit of a fine grid."""
    if not SHARED.is_dir():
        return []
    with open(SHARED / "flames/speeds.csv", newline="") as file:
        return list(csv.DictReader(file))


def row_options(row: dict[str, str]) -> list:
    inlet = ["-flame_temperature", row["temperature"], "-flame_pressure", row["pressure"]]
    gas = gases.options(*files(row["mechanism"]))
    return [*gas, "-flame_mass_fractions", row["mass_fractions"], *inlet, "-flame_flux_basis", row["basis"]]


@dataclass
class Process:
    status: int
    message: str
    wall: float
    seconds: float  # of the processor
    megabytes: float


def timed(*options: object) -> Process:
    """One whole run of misdc-flame."""
    start = time.perf_counter()
    with subprocess.Popen(
        command("misdc-flame", *options), stdout=subprocess.DEVNULL, stderr=subprocess.PIPE, text=True
    ) as child:
        message = child.stderr.read() if child.stderr else ""
        _, status, usage = os.wait4(child.pid, 0)
        child.returncode = os.waitstatus_to_exitcode(status)
    wall = time.perf_counter() - start
    return Process(child.returncode, message.strip(), wall, usage.ru_utime + usage.ru_stime, usage.ru_maxrss / 1024)


def timed_flame(*options: object) -> tuple[Process, dict]:
    """A steady flame's process and its summary, which is empty if there is no flame."""
    with tempfile.TemporaryDirectory() as folder:
        summary = Path(folder) / "summary.json"
        process = timed(*options, "-flame_steady", "-flame_summary", summary)
        return process, json.loads(summary.read_text()) if process.status == 0 else {}


def customary_flame(gas: ct.Solution) -> ct.FreeFlame:
    """The grid of Cantera's own example of a flame speed."""
    flame = ct.FreeFlame(gas, width=0.03)
    flame.set_refine_criteria(ratio=3, slope=0.06, curve=0.12)
    return flame
