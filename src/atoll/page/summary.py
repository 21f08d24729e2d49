"""Copies the table of main claims from the reference results into Atoll's README: python -m atoll.page.summary"""

import re
from pathlib import Path

_TABLE = re.compile(r"<!-- verdicts -->.*<!-- /verdicts -->", re.DOTALL)


def with_summary(readme: str, root: Path) -> str:
    (table,) = _TABLE.findall((root / "reports" / "reference" / "README.md").read_text("utf-8"))
    before, after = _TABLE.split(readme)
    return f"{before}{table}{after}"


if __name__ == "__main__":
    page = Path("README.md")
    page.write_text(with_summary(page.read_text("utf-8"), Path()), encoding="utf-8", newline="\n")
