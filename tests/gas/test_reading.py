"""Each kind of reaction against Cantera, each spelling against the plain one, and published mechanisms."""

import re
from pathlib import Path

import cantera as ct
import numpy as np
import pytest
from gases import (
    DATA,
    SHIPPED,
    assert_like_cantera,
    convert,
    identity,
    options,
    random_states,
    solution,
    summary,
    tabulate,
)
from programs import SHARED, needs_shared, slow

THERMO, TRANSPORT = DATA / "therm.dat", DATA / "tran.dat"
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


def files_of(folder, pattern):
    return pytest.mark.parametrize("path", sorted((DATA / folder).glob(pattern)), ids=lambda path: path.name)


@pytest.fixture(scope="module")
def plain():
    return identity(DATA / "plain.inp", THERMO, TRANSPORT)


@files_of("kinds", "*.inp")
def test_chemkin_kind(path, tmp_path):
    """Where Cantera's converter lacks the feature, a YAML file of the same name says the same."""
    if path.with_suffix(".yaml").exists():
        reference = path.with_suffix(".yaml")
    else:
        reference = convert(tmp_path, path, THERMO, TRANSPORT)
        assert_like_cantera(tmp_path, options(reference), solution(reference))
    assert_like_cantera(tmp_path, options(path, THERMO, TRANSPORT), solution(reference))


@files_of("kinds", "*.yaml")
def test_yaml_kind(path, tmp_path):
    assert_like_cantera(tmp_path, options(path), solution(path))


def test_orders_with_an_equilibrium_constant(tmp_path):
    """CHEMKIN's reverse rate constant is kf/Kc in mol and cm, whatever the orders."""
    text = (DATA / "kinds/rord.inp").read_text().replace("REV/2.0E15 0 60000/", "")
    (tmp_path / "chem.inp").write_text(text)
    gas = solution(DATA / "kinds/rord.yaml")
    states = random_states(gas, 12)
    H2, O2, H2O = (1e-3 * states(name).concentrations[:, 0] for name in ("H2", "O2", "H2O"))
    forward = 1e12 * np.exp(-15000 * 4184 / ct.gas_constant / states.T)
    Kc = states.equilibrium_constants[:, 0] * 1e-3**-0.5
    progress = forward * (H2 * O2**0.75 - H2O**1.3 / Kc)
    ours = tabulate(tmp_path, options(tmp_path / "chem.inp", THERMO), gas.species_names, states.T, states.P, states.Y)
    np.testing.assert_allclose(ours["wdot_H2O"], 1e3 * progress * gas["H2O"].molecular_weights, rtol=1e-9)


@files_of("spellings", "*")
def test_spelling(path, plain):
    files = {".inp": DATA / "plain.inp", ".therm": THERMO, ".tran": TRANSPORT} | {path.suffix: path}
    if path.stem == "thermo_embedded":
        files[".therm"] = None
    if path.stem in ("trans_all", "transport_last"):
        files[".tran"] = None
    assert identity(*files.values()) == plain


def test_plain_spelling(plain, tmp_path):
    assert identity(DATA / "plain.yaml") == plain
    assert_like_cantera(tmp_path, options(DATA / "plain.inp", THERMO, TRANSPORT), solution(DATA / "plain.yaml"))


@pytest.mark.parametrize(
    ("old", "new"), [("800", "800.001"), ("O2/0.8", "O2/0.9"), ("=>", "="), ("2000/", "2000 9000/")]
)
def test_identity_follows_the_figures(old, new, plain, tmp_path):
    (tmp_path / "chem.inp").write_text((DATA / "plain.inp").read_text().replace(old, new))
    assert identity(tmp_path / "chem.inp", THERMO, TRANSPORT) != plain


@pytest.mark.parametrize(
    ("encoding", "newline"), [("utf-8-sig", "\r\n"), ("utf-16", "\r\n"), ("utf-16-be", "\n"), ("latin-1", "\r")]
)
def test_encodings(encoding, newline, plain, tmp_path):
    def saved(path, comment):
        text = path.read_text().replace("HO2" + " " * 21, "HO2 Müller" + " " * 14) + f"{comment} Müller, 25 °C\n"
        (tmp_path / path.name).write_bytes(text.replace("\n", newline).encode(encoding))
        return tmp_path / path.name

    assert identity(*(saved(path, "!") for path in (DATA / "plain.inp", THERMO, TRANSPORT))) == plain
    assert identity(saved(DATA / "plain.yaml", "#")) == plain


def acceptable_to_cantera(name, folder):
    """Cantera refuses h2's TRANS ALL, usc2's fits for pairs, and glarborg's empty THERMO and negative PLOG rates."""
    files = published(name)
    if name == "h2":
        (folder / "chem.inp").write_text(files[0].read_text().replace("TRANS ALL", "TRANSPORT"))
        files[0] = folder / "chem.inp"
    if name == "usc2":
        (folder / "tran.dat").write_bytes(files[2].read_bytes().split(b"\nEND")[0])
        files[2] = folder / "tran.dat"
    if name == "glarborg":
        text = re.sub(r"(?m)!.*", "", files[0].read_text("latin-1"))
        text = re.sub(r"(?i)THERMO\s+END", "", text)
        text = re.sub(
            r"(?m)^(PLOG ?/| PLOG/) *\S+ +-[\d.]+E.*",
            lambda match: re.sub(r"-[\d.]+E\d+", "1E-99", match[0], count=1),
            text,
        )
        files[:2] = folder / "mech.dat", folder / "thermo.dat"
        files[0].write_text(text)
        files[1].write_text(published(name)[1].read_text("latin-1").replace("\xef\xbb\xbf", ""))
    return files


@needs_shared
@pytest.mark.parametrize(
    "name", [pytest.param(name, marks=[slow] * (name in ("aramco13", "glarborg", "usc2"))) for name in PUBLISHED]
)
def test_published(name, tmp_path):
    files = acceptable_to_cantera(name, tmp_path)
    gas = solution(convert(tmp_path, *files))
    assert f"{gas.n_species} species" in summary(*published(name))
    assert_like_cantera(tmp_path, options(*(files if name == "glarborg" else published(name))), gas)


@pytest.mark.parametrize(
    ("file", "phase"),
    [
        ("gri30.yaml", ""),
        ("h2o2.yaml", ""),
        ("air.yaml", ""),
        ("nDodecane_Reitz.yaml", "nDodecane_IG"),
        ("airNASA9.yaml", ""),
    ],
)
def test_cantera_data(file, phase, tmp_path):
    path = Path(ct.__file__).parent / "data" / file
    gas = solution(path, phase)
    ours = assert_like_cantera(tmp_path, options(path, phase=phase), gas)
    assert ("lambda" in ours) == any(name.startswith("D_") for name in ours) == (gas.transport_model != "none")


@pytest.mark.parametrize("name", ["hydrogen.yaml", "gri30.yaml"])
def test_shipped(name, tmp_path):
    assert_like_cantera(tmp_path, options(name), solution(SHIPPED / name))


@needs_shared
@pytest.mark.parametrize(("shipped", "name"), [("hydrogen.yaml", "h2"), ("gri30.yaml", "gri30")])
def test_shipped_are_the_published(shipped, name):
    assert identity(SHIPPED / shipped) == identity(*published(name))
