"""The published mechanisms, and what it takes for Cantera to load them."""

import re
import tempfile
from pathlib import Path

from gases import convert, solution
from programs import SHARED

# The mechanism, thermo and transport files of each set.
PUBLISHED = {
    "h2": ("mechanism.inp", "therm.dat", None),
    "gri30": ("grimech30.dat", "thermo30.dat", "transport.dat"),
    "dme39": ("chem.inp", "therm.dat", "tran.dat"),
    "burke2012": ("chem.inp", None, "tran.dat"),
    "nakamura": ("chem.inp", "therm.dat", "tran.dat"),
    "heptane68": ("chem.inp", "therm.dat", "tran.dat"),
    "aramco13": ("AramcoMech_1.3_C4_chem.dat", "AramcoMech_1.3_therm.dat", "AramcoMech_1.3_tran.dat"),
    "usc2": ("USC_Mech_ver_II.txt", "thermdat.txt", "trandat.txt"),
    "glarborg": ("mech.dat", "thermo.dat", "tran.dat"),
}


def published(name):
    return [file and SHARED / "mechanisms" / name / file for file in PUBLISHED[name]]


def mended(text):
    """Without what Cantera's converter refuses and no property depends on."""
    text = re.sub(r"(?m)^TRANS ALL", "TRANSPORT", text)
    text = re.sub(r"(?mi)^THERMO\s*\n(\s*!.*\n|\s*\n)*END", "", text)
    return re.sub(r"(?m)^\S+ +[A-Z]\S*( +-?\d+\.\d{9,}){4}.*$", "", text)  # fits for pairs


def positive_plog(text):
    """Cantera refuses a negative PLOG rate that is alone at its pressure."""

    def mend(block):
        pressures = [float(pressure) for pressure in re.findall(r"(?mi)^\s*PLOG\s*/\s*(\S+)", block[0])]
        return re.sub(
            r"(?mi)^(\s*PLOG\s*/\s*(\S+)\s+)-",
            lambda line: line[1] if pressures.count(float(line[2])) == 1 else line[0],
            block[0],
        )

    return re.sub(r"(?mi)(^\s*(PLOG|!).*\n)+", mend, text)


def mended_copies(files, folder):
    copies = [file and Path(folder, f"mended{i}") for i, file in enumerate(files)]
    for file, copy in zip(files, copies, strict=True):
        if file:
            text = Path(file).read_text(encoding="utf-8-sig", errors="replace")
            copy.write_text(positive_plog(mended(text)), encoding="utf-8")
    return copies


def cantera_solution(files):
    """From CHEMKIN files, mended."""
    with tempfile.TemporaryDirectory() as folder:
        return solution(convert(Path(folder), *mended_copies(files, folder)))
