"""The project's own files, for the tests that read them."""

import re

from programs import SOURCE

FOLDERS = ("examples", "include", "share", "src", "tests", ".ci")


def files(*patterns, folders=FOLDERS):
    found = {path for folder in folders for pattern in patterns for path in (SOURCE / folder).rglob(pattern)}
    assert found, f"no {patterns} in {folders}"
    return sorted(path for path in found if path.is_file())


def scripts(interpreter, folders=FOLDERS):
    """The files without a suffix whose first line names the interpreter."""
    plain = (path for path in files("*", folders=folders) if not path.suffix)
    return [path for path in plain if path.read_bytes().startswith(f"#!/usr/bin/env {interpreter}".encode())]


def public_functions():
    """The name of each function that a header in include/ declares."""
    text = "".join(path.read_text() for path in files("*.h", folders=["include"]))
    return set(re.findall(r"^PETSC_EXTERN [^(;]*?(\w+)\(", text, re.MULTILINE))
