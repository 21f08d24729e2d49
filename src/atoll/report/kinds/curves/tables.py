"""The Q-test's table."""

from atoll.analysis.progress import q_test
from atoll.report.numbers import scientific
from atoll.report.typesetting.writer import Table, by_function, table
from atoll.report.view import View


@table("Q-test")
def q_test_table(view: View, share: float) -> Table:
    view.note(
        f"Q is the mean number of evaluations that successful runs need to make {100 * share:g}% of the best"
        " configuration's progress, over the percentage of runs that succeed. The lowest is bold; ∞: no run succeeds."
    )
    data = q_test(view.curves(), share)
    data = data.astype({name: view.evidence.runs[name].dtype for name in ("function", "label")})
    sections = [
        by_function(cells, "label", lambda cell: scientific(cell.q), "q", dimension=dimension)
        for dimension, cells in data.groupby("dimension")
    ]
    return Table(data, sections)
