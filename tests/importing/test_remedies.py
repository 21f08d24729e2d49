"""Every command that a refusal offers is run, as a shell would split it."""

import shlex
import subprocess

import numpy as np
import pytest

from atoll.cli.main import main
from atoll.importing.remedies import as_keys, column, merged

LONG = "Good,F1,{0}\nGood,F2,{0}\nPoor,F1,{1}\nPoor,F2,{1}\n"
CURVES = "".join(f"{at},{5 + 100 / 2**at},{1 + 200 * 0.85**at}\n" for at in range(40))
SETTINGS = [(size, spread, run) for size in (100, 200) for spread in (0.05, 0.25) for run in range(10)]
NOISE = np.random.default_rng(1).random((len(SETTINGS), 2)).round(3) + np.array([1, 3])


def matrix(scale, rows=14):
    return "".join(f"{row * scale} {row * scale * 1.5} {row * scale * 1.25}\n" for row in range(rows, 0, -1))


def entry(pattern, scale, rows=14):
    return {f"in/{pattern.format(function)}": matrix(scale, rows) for function in (1, 2)}


def numbered(label, functions, error):
    return "".join(f"{label},30,{function},{run},{error + run}\n" for function in functions for run in (1, 2))


BOTH = entry("Good_{}_10.txt", 1.5) | entry("Poor_{}_10.txt", 3.5)
# By the options that rank Good before Poor, and nothing else.
REFUSED = {
    "--column 'error=test error'": "algorithm,function,test error,final error\n" + LONG.format("1,9", "2,8"),
    "--column error=quality": "algorithm,function,F,CR,quality\n" + LONG.format("0.9,0.9,1.5", "0.5,0.9,2.5"),
    "--higher-is-better": "algorithm,function,accuracy\n" + LONG.format(0.9, 0.5),
    "--column function=which": "algorithm,which,error\nGood,1,1.5\nGood,2,1.5\nPoor,1,2.5\nPoor,2,2.5\n",
    "--orientation algorithms-by-functions": ",Bowl,Ridge\nGood,1.5,2.5\nPoor,3.5,6.5\n",
    "--orientation functions-by-algorithms": ",Good,Poor\nBowl,1e-9,2e-9\nRidge,30,40\n",
    "--orientation checkpoints-by-algorithms": ",Poor,Good\n" + CURVES,
    "--column function=Spread --column function=Size": "Size,Spread,Good,Poor\n"
    + "".join(
        f"{size},{spread},{good},{poor}\n" for (size, spread, _), (good, poor) in zip(SETTINGS, NOISE, strict=True)
    ),
    "--column ignore=Mean": "Function,Good,Poor,Mean\nF1,1.5,3.5,2.5\nF2,2.5,6.5,4.5\n",
    "--column ignore=Target": "Algorithm,F1,F2\nGood,1.5,2.5\nTarget,1.7,2.1\nPoor,3.5,6.5\n",
    "--column 'ignore=#4'": "Function,Good,Poor,\nF1,1.5,2.5,7.5\n",
    "--column ignore=Agents": "Function,Agents,Good,Poor\n" + "".join(f"F{f},30,{f}.5,{f}.7\n" for f in range(1, 6)),
    "--column ignore=R": "Function,Good,Poor\nF1,11.5,12.5\nF2,21.5,22.5\nR,1,2\n",
    "--column run=attempt": "algorithm,function,attempt,error\nGood,1,1,1\nGood,1,2,2\nPoor,1,1,4\nPoor,1,2,3\n",
    "--allow-incomplete": "Function,Good_mean,Good_std,Poor_mean,Poor_std\nF1,1.5,1,8.5,1\nF2,30.1,45.5,0.9\n",
    "--orientation runs-by-algorithms": "alg,fitness\nGood,1.5\nGood,2.5\nPoor,4.5\nPoor,3.5\n",
    "--column error=makespan": "algorithm,function,VAL,makespan\n" + LONG.format("7,8", "7,9").replace("F2,7", "F2,5"),
    "--column error=cost": "task,Good_cost,Good_time,Good_gap_pct,Poor_cost,Poor_time,Poor_gap_pct\nF1,1,9,8,2,1,3\n",
    "--decimal ,": "Function;Good;Poor\nF1;1,234;2\n",
    "--encoding cp1251": "Function,Good,Poor\nСфера,1,2\n".encode("cp1251"),
    "--dimension 10": BOTH | {"in/Good_3_10.txt": matrix(1), "poor.csv": "Function,Poor\nF3,9.5\n"},
    "--column 'ignore=New-[0-9]*x[0-9]*.txt'": BOTH | entry("New-{}x10.txt", 1),
    "--column 'ignore=Poor_[0-9]*_[0-9]*.csv'": BOTH | entry("Poor_{}_10.csv", 3.5),
    "--orientation checkpoints-by-runs": entry("Good_{}_10.txt", 1.5, 9) | entry("Poor_{}_10.txt", 3.5, 9),
    "--competition cec2017": "algorithm,dim,function,run,error\n"
    + numbered("Good", range(1, 30), 1)
    + numbered("Poor", [1, *range(3, 31)], 5),
}


@pytest.fixture
def run(tmp_path, monkeypatch, capsys):
    """Run a command line in the test's folder, without drawing the tables."""
    monkeypatch.chdir(tmp_path)
    monkeypatch.setattr("atoll.importing.comparison.write_comparison", lambda *_: None)

    def run_line(line):
        program, *arguments = shlex.split(line)
        assert program == "atoll"
        return main(arguments), capsys.readouterr()

    return run_line


def offered(message):
    return [line.strip() for line in message.splitlines() if line.startswith("  atoll compare ")]


@pytest.mark.parametrize(("options", "files"), REFUSED.items(), ids=REFUSED)
def test_every_offered_command_works_and_one_is_right(write, run, options, files):
    files = files if isinstance(files, dict) else {"my results.csv": files}
    for name, content in files.items():
        write(content, name)
    command = f"atoll compare {shlex.join(dict.fromkeys(name.split('/')[0] for name in files))} --out out"
    status, refusal = run(command)
    assert status == 2
    outcomes = {line: run(line) for line in offered(refusal.err)}
    assert {status for status, _ in outcomes.values()} == {0}
    assert "   1.00  Good\n   2.00  Poor\n" in outcomes[f"{command} {options}"][1].out


def test_a_command_keeps_the_users_options_and_says_what_it_would_rank(write, run):
    write("algorithm,function,quality\n" + LONG.format(1.5, 2.5), "-a.csv")
    options = "--out 'my out' --control Poor --tolerance 0.0 --set width=3.5 --alpha 0.1 --dimension 5"
    lines = run(f"atoll compare ./-a.csv {options}")[1].err.splitlines()
    assert lines[1] == "To rank Good, Poor on 2 functions with 1 value each, starting with 1.5 on F1 at D = 5:"
    assert sorted(shlex.split(lines[2])) == sorted(
        shlex.split(f"atoll compare ./-a.csv {options} --column error=quality")
    )


def test_a_real_shell_takes_a_heading_as_text(write, run, tmp_path):
    heading = "it's $(touch x) `touch x` error"
    write(f"algorithm,function,{heading},test error\n" + LONG.format("1,9", "2,8"))
    command = offered(run("atoll compare results.csv --out out")[1].err)[0]
    script = f'atoll() {{ printf "%s\\n" "$@"; }}; {command}'
    words = subprocess.run(["sh", "-c", script], capture_output=True, text=True, check=True).stdout.splitlines()
    assert words[-2:] == ["--column", f"error={heading}"]
    assert not (tmp_path / "x").exists()


def test_a_remedy_that_fails_is_not_offered(write, run):
    write("Function,Good,Poor\nF1,1,\nF2,,2\n")
    status, refusal = run("atoll compare results.csv --out out")
    assert (status, offered(refusal.err)) == (2, [])
    assert "unequal sets of functions" in refusal.err


def test_checkpoints_are_not_offered_as_runs(write, run):
    rows = (f"{label},F1,{at},{size * 0.8**at}\n" for label, size in (("A", 1), ("B", 2)) for at in range(20))
    write("algorithm,function,t,error\n" + "".join(rows))
    message = run("atoll compare results.csv --out out")[1].err
    assert "--column evaluations=t" in message
    assert "run=t" not in message


def test_a_study_is_told_of_its_own_keys():
    settings = merged(column("algorithm", "a", "pop size"), {"orientation": "runs-by-functions", "decimal": ","})
    assert as_keys(settings) == 'columns: {algorithm: [a, "pop size"]}, orientation: runs-by-functions, decimal: ","'
