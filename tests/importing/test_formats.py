"""Folders as the later competitions and other tools write them."""

import json

import numpy as np
import pytest
from scipy.io import savemat

from atoll.basics.errors import InputError
from atoll.importing.results import read_results

FINALS = np.array([0.5, 1.25, 300.5, 7.75])
COUNTS = np.full((1, 4), 200_000)


def curves(count):
    return np.outer(np.arange(count, 0, -1), FINALS)


@pytest.fixture
def folder(tmp_path):
    def read(files, **options):
        for name, content in files.items():
            (path := tmp_path / name).parent.mkdir(parents=True, exist_ok=True)
            if isinstance(content, str):
                path.write_text(content)
            elif path.suffix == ".mat":
                savemat(path, {"errors": content})
            else:
                np.savetxt(path, content)
        return read_results([tmp_path], **options)

    return read


def results(imported):
    return imported.runs.groupby(["label", "function", "dimension"], observed=True)["error"].agg(list).to_dict()


LAYOUTS = {
    "CEC2015": curves(17),
    "CEC2020": curves(16),
    "CEC2022": np.vstack([curves(16), COUNTS]),
    "CEC2022 across": np.vstack([curves(16), COUNTS]).T,
    "CEC2024": curves(1000),
    "CEC2024 from the start": curves(1001),
    "CEC2024 with counts": np.vstack([curves(1000), COUNTS]),
    "final errors": FINALS,
    "statistics beside the runs": np.column_stack([curves(14), curves(14).mean(1), curves(14).std(1)]),
}


@pytest.mark.parametrize("matrix", LAYOUTS.values(), ids=LAYOUTS)
def test_every_layout_gives_the_final_errors(folder, matrix):
    assert results(folder({"A_7_10.txt": matrix})) == {("A", "7", 10): FINALS.tolist()}


@pytest.mark.parametrize(
    ("name", "label"),
    [
        ("A/M/M-7-D-30.txt", "A"),
        ("A__7_30.txt", "A"),
        ("A_7__30.txt", "A"),
        ("A_F#7_D#30.dat", "A"),
        ("A_D30_S7.txt", "A"),
        ("A_F7_Min_EV.mat", "A"),
        ("A/D30/F7.txt", "A"),
        ("results_F7_D30_A.txt", "A"),
        ("A_7_30_pop_50.txt", "A_pop_50"),
    ],
)
def test_a_name_gives_the_algorithm_function_and_dimension(folder, name, label):
    assert list(results(folder({name: curves(1000 if name.endswith(".mat") else 14)}))) == [(label, "7", 30)]


def test_an_entry_of_2024_with_29_functions_is_not_set_against_one_with_30(folder):
    files = {f"A_F{function}_Min_EV.mat": curves(1000) for function in range(1, 30)}
    with pytest.raises(InputError, match="--competition cec2024"):
        folder(files | {f"B_{function}_30.txt": curves(14) for function in (2, 30)}, allow_incomplete=True)


def test_a_summary_beside_an_entry_is_skipped(folder):
    imported = folder({"A_7_10.txt": curves(16), "Basics_A_10_10.txt": curves(12)})
    assert list(results(imported)) == [("A", "7", 10)]
    assert "Basics_A_10_10.txt" in imported.notes[0]


def test_headed_files_are_tables_and_share_one_account(folder):
    rows = "# funcid dim milestone error\n{0} 10 1 99.5\n{0} 10 100 0.5\n"
    imported = folder({f"A_{function}_10.txt": rows.format(function) for function in (1, 2)})
    assert results(imported) == {("A", "1", 10): [0.5], ("A", "2", 10): [0.5]}
    assert len(imported.accounts) == 1


NO_CURVES = {
    "many values worsen at checkpoint 15": np.vstack([curves(14), FINALS + 9, FINALS / 9]),
    "column 2 gives the dimension": np.column_stack([np.full(14, 7), np.full(14, 10), curves(14)[:, 0]]),
    "'Mean Fitness' is neither a run nor a checkpoint": "Best Fitness\t0.1\nMean Fitness\t2.5\nRuns\t30\n",
    "headed 'time'": "time\n1.5\n2.5\n0.5\n",
}


@pytest.mark.parametrize(("cause", "content"), NO_CURVES.items(), ids=NO_CURVES)
def test_other_numbers_under_an_entrys_name_are_refused(folder, cause, content):
    with pytest.raises(InputError, match=cause):
        folder({"A_7_10.txt": content})


def test_a_matrix_of_all_functions_needs_its_orientation(tmp_path):
    errors = np.random.default_rng(0).random((14, 5))
    np.savetxt(path := tmp_path / "A_30.txt", errors)
    with pytest.raises(InputError, match="--orientation functions-by-runs"):
        read_results([path])
    assert results(read_results([path], orientation="functions-by-runs"))["A", "3", 30] == errors[2].tolist()
    assert results(read_results([path], orientation="runs-by-functions"))["A", "3", 30] == errors[:, 2].tolist()


def test_mealpys_folder_gives_an_algorithm_for_each_file_of_final_values(folder):
    files = {
        "best_fit/A_best_fit.csv": "Bowl,Ridge\n1.5,3\n2.5,4\n",
        "best_fit/B_best_fit.json": '{"Bowl": {"0": 5.5, "1": 6.5}, "Ridge": {"0": 7, "1": 8}}',
        "convergence/A/Bowl_convergence.csv": "trial_1,trial_2\n9,9\n1.5,2.5\n",
    }
    assert list(results(folder(files)).values()) == [[1.5, 2.5], [3, 4], [5.5, 6.5], [7, 8]]
    with pytest.raises(InputError, match="not a table as pandas writes it"):
        folder({"best_fit/C_best_fit.json": '{"Bowl": 1}'})


LOG = "evaluations raw_y x0\n1 9.5 0.1\n4 2.5 0.2\n10 7.0 0.3\nevaluations raw_y x0\n1 8.5 0.1\n10 1.5 0.2\n"


def test_a_run_in_a_log_ends_with_its_best_value_not_its_last(folder):
    assert results(folder({"A/data_f1_Bowl/IOHprofiler_f1_DIM2.dat": LOG})) == {("A", "1", 2): [2.5, 1.5]}


def test_a_logs_description_names_the_algorithm_and_the_direction(folder):
    about = {"algorithm": {"name": "Climber"}, "maximization": True, "scenarios": []}
    files = {"A/data_f1_Bowl/IOHprofiler_f1_DIM2.dat": LOG, "A/IOHprofiler_f1_Bowl.json": json.dumps(about)}
    with pytest.raises(InputError, match="maximises; give --higher-is-better"):
        folder(files)
    assert results(folder(files, higher_is_better=True)) == {("Climber", "1", 2): [-9.5, -8.5]}


def test_cocos_logs_give_the_distance_to_the_optimum(folder):
    header = (
        "% f evaluations | g evaluations | best noise-free fitness - Fopt (7.9e+01) + sum g_i+ | measured fitness\n"
    )
    log = f"{header}1 0 +3.5e+00 +8.25e+01\n9 0 +5.0e-01 +7.95e+01\n"
    assert results(folder({"A/data_f3/bbobexp_f3_DIM5.dat": log})) == {("A", "3", 5): [0.5]}
