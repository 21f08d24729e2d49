from pathlib import Path

SHIFT = float(Path(__file__).with_name("shift.txt").read_text())


def listed(x):
    return float(((x - SHIFT) ** 2).sum())


def unlisted(x):
    return float(abs(x - SHIFT).sum())
