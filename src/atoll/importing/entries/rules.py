"""Results as a competition reads them: in its numbering, on its functions, and with its threshold."""

import numpy as np
import pandas as pd

from atoll.basics.competitions import Competition
from atoll.importing.reading import SAMPLE, Reading, describe_problem, some

TRACE_COLUMNS = [*SAMPLE, "run", "trace", "series", "evaluations", "value"]


def follow(competition: Competition, records: pd.DataFrame, reading: Reading) -> tuple[pd.DataFrame, pd.DataFrame]:
    """The records, and as Evidence.traces the competition's checkpoints that the files have."""
    if len(competition.budgets) == 1:
        records = records.assign(dimension=records["dimension"].replace(0, min(competition.budgets)))
    # Some entries write the threshold itself for a solved run.
    records = records.assign(error=records["error"].mask(records["error"] <= competition.threshold, 0.0))
    names = _names(competition, records[SAMPLE].drop_duplicates(), reading)

    def renamed(frame: pd.DataFrame) -> pd.DataFrame:
        return frame.merge(names, on=SAMPLE).drop(columns="function").rename(columns={"name": "function"})

    traces = renamed(pd.concat(reading.traces)) if reading.traces else no_traces()
    return renamed(records), traces


def no_traces() -> pd.DataFrame:
    return pd.DataFrame(columns=TRACE_COLUMNS)


def _names(competition: Competition, samples: pd.DataFrame, reading: Reading) -> pd.DataFrame:
    """The samples that count, each with the `name` of its function in the suite's numbering."""
    samples = samples.assign(name=samples["function"])
    in_suite = {str(at): str(number) for at, number in enumerate(competition.functions, 1)}
    for label, own in samples.groupby("label", sort=False):
        if competition.is_renumbered(own["function"]):
            samples.loc[own.index, "name"] = own["function"].map(in_suite)
            reading.notes.add(
                f"{label!r} numbers its functions 1 to {len(in_suite)}, without the withdrawn F2; its F2 to"
                f" F{len(in_suite)} are shown as F3 to F{max(competition.functions)}, as in the suite"
            )
    # Results on other problems may well have an F2.
    if not set(samples["name"]) >= set(in_suite.values()):
        return samples
    is_left_out = samples["name"].isin([str(number) for number in range(1, max(competition.functions) + 1)])
    is_left_out &= ~np.array(list(map(competition.has, samples["name"], samples["dimension"])))
    dropped = samples[is_left_out].drop_duplicates(["dimension", "name"])
    if len(dropped):
        problems = list(map(describe_problem, dropped["dimension"], dropped["name"]))
        reading.notes.add(f"left out, as {competition.title} does: {some(problems, 4)}")
    return samples[~is_left_out]
