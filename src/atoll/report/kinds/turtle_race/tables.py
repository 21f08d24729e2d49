"""The table of games between trained Turtle Race players. It alone among outputs needs numba."""

from itertools import combinations_with_replacement

import numpy as np
import pandas as pd

from atoll.analysis.samples import CELL, last_samples
from atoll.kernels.streams import stream_key
from atoll.problems.turtles.match import play_match
from atoll.report.numbers import formatted
from atoll.report.typesetting.writer import Section, Table, table
from atoll.report.view import NothingToShowError, View

GAMES = 10_000
RANDOM = "Random player"


def _champions(view: View) -> list[tuple[str, np.ndarray]]:
    """Each configuration's best member, from the run in which its fitness was lowest."""
    functions = view.evidence.functions
    finals = last_samples(view.traces(["best_fitness", "best_member"]))
    finals = finals[finals["function"].isin(functions.loc[functions["suite"] == "turtle-race", "function"])]
    if finals.empty:
        raise NothingToShowError("No player was trained on the suite turtle-race.")
    fitness = finals[finals["trace"] == "best_fitness"].sort_values(["value", "run"])
    members = finals[finals["trace"] == "best_member"].merge(fitness.drop_duplicates("label")[[*CELL, "run"]])
    players = members.sort_values("series").groupby("label", observed=True)["value"]
    return [(label, weights.to_numpy(float, copy=True)) for label, weights in players]


@table("Games between the best players")
def turtle_race_table(view: View) -> Table:
    names, players = zip(*_champions(view), (RANDOM, np.empty(0)), strict=True)
    # So that small scales stay quick.
    games = min(GAMES, int(view.evidence.runs["evaluations"].max()))
    view.note(f"Percentage of {games:,} games that the row's player wins. The two take turns to open.")
    won = np.zeros((len(names), len(names)), int)
    for row, column in combinations_with_replacement(range(len(names)), 2):
        key = stream_key("turtle-race", names[row], names[column])
        victories, defeats = play_match(players[row], players[column], games, key)
        won[column, row], won[row, column] = defeats, victories
    pairs = pd.MultiIndex.from_product([names, names], names=["label", "opponent"]).to_frame(index=False)
    data = pairs.assign(games=games, victories=won.ravel(), percent=100 * won.ravel() / games)
    numbered = [f"{number}. {name}" for number, name in enumerate(names, 1)]
    rows = [[name, *(formatted(100 * count / games, ".1f") for count in won[k])] for k, name in enumerate(numbered)]
    header = ["Player", *(str(number) for number in range(1, len(names) + 1))]
    return Table(data.assign(dimension=view.dimensions[0]), [Section(header, rows)])
