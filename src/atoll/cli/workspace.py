"""Lay out a working folder for an installed Atoll.

The folder gets copies of what users edit. The rules stay in the package, because they must match its version.
"""

from pathlib import Path

from atoll.basics.errors import InputError
from atoll.store.files import check_writable, read_bytes, staged, visible_files
from atoll.workspace import workflow_home

COPIED = ("config", "profiles", "examples", "docs", "workflow/schemas")
CONFIG = "config/config.yaml"
SNAKEFILE = """\
# The rules come from the installed Atoll. The studies are in config/.
from atoll.workspace import include_rules

include_rules(workflow)
"""


def lay_out(folder: Path, study: str | None = None) -> list[Path]:
    """Write the files that are missing. Returns those that were kept although they differ from this version's.

    With `study`, the configuration selects that one in place of the papers'.
    """
    snakefile = folder / "Snakefile"
    check_writable(snakefile)
    if snakefile.exists() and b"include_rules" not in read_bytes(snakefile):
        raise InputError(f"{snakefile} exists and was not written by atoll init; choose another folder")
    home = workflow_home()
    files = {snakefile: SNAKEFILE.encode()}
    for name in COPIED:
        sources = (path for path in visible_files(home / name, "") if "__pycache__" not in path.parts)
        files |= {folder / path.relative_to(home): path.read_bytes() for path in sources}
    if study:
        files[folder / CONFIG] = files[folder / CONFIG].replace(b"\nstudies: null", f"\nstudies: [{study}]".encode())
    kept = [path for path, content in files.items() if path.exists() and read_bytes(path) != content]
    for path, content in files.items():
        if not path.exists():
            with staged(path) as partial:
                partial.write_bytes(content)
    return kept
