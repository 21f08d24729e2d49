"""Split labels that join a name to a measure, as `DE_mean` and `Std (DE)` do."""

import re
from collections import Counter

from atoll.importing.options import RANKED
from atoll.importing.vocabulary.headings import is_measure, is_vocabulary, measure, statistics_in

_GAP = re.compile(r"[\s_.:,/|-]+[(\[]?|[(\[]")
_SHORT = {"m": "mean", "mu": "mean", "μ": "mean", "s": "std", "sigma": "std", "σ": "std", "t": "time", "p": "p-value"}
_SHORT |= dict.fromkeys(("lo", "hi", "ci_lo", "ci_hi", "ci_low", "ci_high"), "ci")
_LETTERS, _GLUED = f"(?P<short>{'|'.join(_SHORT)})", "(?P<glued>(?i:mean|avg|median|std|sd|best|worst|min|max|time))"
_WEAK = {
    False: rf"(?P<name>.+?)(?:[_ .(]+{_LETTERS}\)?|{_GLUED})",
    True: rf"(?:{_LETTERS}[_ (]+|{_GLUED})(?P<name>.+?)\)?",
}


def split_names(labels: list[str]) -> dict[str, tuple[str, str]]:
    """The labels that hold a name and a measure. `DE best` stays one name unless other labels show it to be two."""
    return max((_split(labels, is_prefix) for is_prefix in (False, True)), key=len)


def _split(labels: list[str], is_prefix: bool) -> dict[str, tuple[str, str]]:
    cuts = {label: _cut(label, is_prefix) for label in labels}
    cuts = {label: cut for label, cut in cuts.items() if not is_vocabulary(cut[0]) or re.fullmatch(r"[A-Z]\d*", cut[0])}
    names, affixes = Counter(cut[0] for cut in cuts.values()), Counter(cut[1].lower() for cut in cuts.values())
    sure, centred = set(), set()
    all_centres = all(label in cuts and measure(cuts[label][1]).statistic in RANKED for label in labels)
    for label, (name, affix, is_weak) in cuts.items():
        said, has_sibling, is_shared = measure(affix), names[name] > 1, affixes[affix.lower()] > 1
        if is_weak:
            is_sure = has_sibling and is_shared
        elif said.statistic in RANKED:
            is_sure = has_sibling or is_shared or (all_centres and not is_measure(label))
        elif said.statistic in ("spread", "worst", "summary") or said.quantity == "time":
            is_sure = has_sibling or (is_shared and "" not in affixes)
        else:
            is_sure = has_sibling and is_shared and said.is_aside and affix.lower() not in ("restarts", "islands")
        sure |= {name} if is_sure else set()
        centred |= {name} if is_sure and said.statistic in RANKED else set()
    if all(map(is_vocabulary, sure)) and len(sure) < 2:
        return {}
    split: dict[str, tuple[str, str]] = {}
    # Where `DE` has its mean, `DE_hits` is some other measure of it.
    for name in sorted(centred, key=len):
        strays = [label for label in labels if re.fullmatch(rf"{re.escape(name)}[\s_.:(]+[a-z].*", label)]
        split |= {label: (name, label[len(name) + 1 :]) for label in strays}
    return split | {label: cut[:2] for label, cut in cuts.items() if cut[1] and cut[0] in sure}


def _cut(label: str, is_prefix: bool) -> tuple[str, str, bool]:
    """Cut off the longest measure that names one statistic, so `DE_best_mean` is the mean of `DE_best`.

    A cut is weak if the measure is a letter, has no gap before it, or is a prefix with a hyphen as in `rank-jDE`.
    """
    text = re.sub(r"\s*(±|\+/?-)\s*[^\W\d][\w. ]*", "", label)
    weak = None if is_measure(label) else re.fullmatch(_WEAK[is_prefix], text)
    found = (weak["name"], weak["glued"] or _SHORT[weak["short"]], True) if weak else (label, "", False)
    gaps = list(_GAP.finditer(text))
    for gap in gaps if is_prefix else reversed(gaps):
        left, right = text[: gap.start()], text[gap.end() :]
        right = right.rstrip(")]") if gap[0][-1] in "([" else right
        name, affix = (right, left) if is_prefix else (left, right)
        if not is_vocabulary(affix) or len(statistics_in(affix) - {"summary"}) > 1:
            break
        if name and measure(affix).is_pure and len(affix) > 1:
            found = name, affix, is_prefix and gap[0] == "-"
    return found
