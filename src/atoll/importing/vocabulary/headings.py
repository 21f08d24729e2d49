"""What the words of a heading mean: the role of a level of labels, or the measure that some numbers give."""

import re
import unicodedata
from functools import lru_cache
from typing import NamedTuple


def _meanings(**words: str) -> dict[str, str]:
    return {word: meaning for meaning, group in words.items() for word in group.split()}


# In order of preference. Two columns whose headings give the same role in the same group make a table ambiguous.
_ROLE_GROUPS = [
    _meanings(
        algorithm="algorithm algorithms alg algo algname algid algorithmname label",
        function="function functions func fun fn fct fid funcid functionid funcno funcnum functionno functionnumber",
        dimension="dimension dimensions dim dims ndim dimensionality 维度 维数 размерность",
        run="run runid runno runnumber trial repetition rep repeat replicate seed",
        evaluations="evaluations evals fes nfe nfes nfev fevals functionevaluations",
        statistic="statistic statistics stat stats metric measure",
    ),
    _meanings(
        algorithm="method methods optimizer optimiser solver 算法 алгоритм",
        function="problem problems functionname fname testfunction benchmarkfunction funktion fonction funcion"
        " objfname 函数 函數 测试函数 функция",
    ),
    _meanings(function="benchmark"),
    # These have other senses too, so they count only where the column's cells and place suit the role.
    _meanings(
        algorithm="algos algs algoritmo algoritmos algorithme algorithmus algorytm optimizers optimisers solvers model"
        " models classifier classifiers approach variant config configuration strategy technique heuristic"
        " metaheuristic sampler competitor methode metodo verfahren algoritma",
        function="funcs funs functia funzione funkcja funcao prob problema dataset datasets instance instances task"
        " case testcase testproblem benchmarks bench objectivefunction objfunc landscape env environment fnum fno fidx"
        " fonksiyon fungsi",
        dimension="nvar nvars numvars nvariables variables problemsize",
        run="execution replication iid inst fold randomseed randomstate runseed",
        evaluations="evaluation eval fe fev nevals numevals nfevals evalcount",
        statistic="indicator criterion criteria variable",
        checkpoint="iteration iter generation gen epoch step milestone checkpoint progress",
    ),
    _meanings(function="f no nr num id", dimension="d n"),
]
LOOSE, SHORT = 3, 4
"""The places of the last two groups."""

_STATISTICS = _meanings(
    mean="mean means avg average averages averaged ave aver av media promedio mittelwert durchschnitt moyenne srednia"
    " μ ortalama mbf 平均值 平均 均值 среднее",
    median="median medians med mediana mediane 50% q2 q50 p50 medyan 中位数 中值 медиана",
    best="best min minimum lowest melhor mejor meilleur bester migliore gbest 最优值 最优 最佳值 最小值 лучшее",
    worst="worst max maximum highest pior peor pire schlechtester peggiore 最差值 最差 最大值 худшее",
    spread="std sd stdev stddev stdv stde dev deviation deviations var variance variances sem se stderr iqr mad ci σ"
    " 25% 75% q1 q3 q25 q75 quartile quantile percentile desvio desviacion desv ecart standardabweichung deviazione"
    " odchylenie sapma 标准差 標準差 方差 ско отклонение",
    summary="rank ranks ranking p pvalue pval sign signs significance wilcoxon friedman ttest wins win losses ties"
    " winner verdict count sum arv rang platz rango ранг 排名",
)
# In order of precedence within one heading, so that `error threshold` is no error.
_QUANTITIES = _meanings(
    time="time times runtime walltime wall cpu elapsed duration seconds secs sec ms minutes hours timestamp"
    " tiempo tempo zeit 时间 время",
    effort="evaluations evals fes fe nfe nfes nfev nffe nffes fevals calls iterations iters nit generations gens epochs"
    " restarts hits success successes successful sr runs trials memory diversity violation violations viol",
    optimum="optimum optima optimal opt fmin fopt fstar star bias known bks theoretical true target ideal actual"
    " threshold vtr accept acceptance 理论值 *",
    setting="np pop popsize population size budget maxfes maxfe maxiter maxit maxgen cr lb ub lower upper"
    " bound bounds range tolerance tol init initial noise suite islands params parameters",
    remark="title type group class category note notes comment comments status table reference date unnamed index idx"
    " individual",
    score="accuracy accuracies acc score auc reward rewards hv hypervolume recall profit",
    error="error errors err erro fehler erreur errore 误差 ошибка",
    value="value values val result results fitness fit fval sofar",
    cost="cost loss objective obj objval regret gap fx ev residual rmse mse mae igd",
    symbol="f y",
)
RESULTS = ("error", "value", "cost", "score", "symbol")
"""The quantities that can be ranked, in order of preference."""
_WORDS = _meanings(
    filler="final last end function func raw so far found of the per rate ratio num number no n s x st used global"
    " abs absolute pct percent metric indicator test geometric geo standard execution fi it padrao tipica estandar",
    total="total overall all",
)
_VOCABULARY = {*_STATISTICS, *_QUANTITIES, *_WORDS}
# Alone in a heading, these are as likely to be an algorithm's name.
_DOUBTFUL = re.compile(
    r"(?i)se|sr|ci|ms|ev|fe|lb|ub|av|dev|mad|sem|reference|islands|memory|diversity|noise|init|star|restarts"
    r"|gbest|globalbest|maxmin"
)
PARAMETER = re.compile(r"[FKMNPW]|alpha|beta|gamma|sigma0?|mu|lambda|eps(ilon)?|pm|pc|[α-ω]")

_TALLY = re.compile(
    r"overall|(sub)?total|grand|rank(s|ing)?|friedman|wins?|loss(es)?|lose|ties?|draws?|better|worse|similar|equal"
    r"|wilcoxon|pvalue|average|avg|mean|median|all"
)
_SIGNS = re.compile(r"[-+=≈~<>wtlbdse]([ /|]+[-+=≈~<>wtlbdse]){2}|[-+=≈~]|[(]?[-+=≈~]([ /|,]*[-+=≈~]){1,2}[)]?|wtl")
# What a paper prints beside two algorithms to compare them.
_COMPARISON = re.compile(
    r"((abs|rel|relative|mean|avg)[ _.]*|% ?)?(diff|difference|improvement|improv|impr?|gain|ratio|reduction|speed.?up)"
    r"\.?[ _]?(\(?%\)?|pct|percent)?|[tzuwhp][ _-]?(values?|val|stat|statistic|score|test)|r[-+−]"
    r"|sig\.?|δ|.+[ _]vs\.?[ _].+|effect[ _]?size|cohen.*|cliff.*|(better|worse|similar|equal) (than|to) .+"
    r"|(friedman|wilcoxon|wins)\b.*\b(test|ranks?|vs|against|of)\b.*",
    re.IGNORECASE,
)
_DISTANCE_TO_OPTIMUM = re.compile(r"\|?f[\w ()]*[-−] ?f[\w (]*(\*|opt|star)\)?\|?|(delta|δ)[ _]?f", re.IGNORECASE)
_WORD = re.compile(r"[qp]\d\d?\b|[^\W\d_]+|\d+%?|\*")


class Measure(NamedTuple):
    statistic: str = ""
    """mean, median, best, worst, spread or summary; empty for a plain value."""
    quantity: str = ""
    """One of RESULTS, or what else is measured, such as time; empty if the heading does not say."""
    is_pure: bool = False
    """Every word is understood, so the heading holds no name."""

    @property
    def is_aside(self) -> bool:
        """Never a result, whatever else the table holds."""
        return self.statistic in ("spread", "summary") or self.quantity not in ("", *RESULTS)

    @property
    def could_be_result(self) -> bool:
        """A cost needs all its words understood, since `DE loss` and `gap to rival` may be anything."""
        is_understood = self.is_pure or (self.quantity != "" and (self.quantity != "cost" or self.statistic != ""))
        return is_understood and not self.is_aside and self.statistic != "worst"


def heading_key(text: str) -> str:
    """`# Final_Error (log)` is `finalerror`."""
    return re.sub(r"[\W_]", "", unicodedata.normalize("NFKD", re.sub(r"[(\[][^()\[\]]*[)\]]$", "", text)).lower())


def heading_role(heading: str) -> tuple[str, int]:
    """The role that a heading such as `Function` or `optimizer_name` gives, and the place of its group."""
    key = heading_key(heading)
    stem = re.sub(r"(?<=...)(names?|id|idx|index|no|nr|num|number|label)$", "", key)
    found = [(group[key], at) for at, group in enumerate(_ROLE_GROUPS) if key in group]
    found += [(group[stem], LOOSE) for group in _ROLE_GROUPS[:SHORT] if stem in group]
    return found[0] if found else ("", len(_ROLE_GROUPS))


def sure_role(heading: str) -> str:
    """The role that a heading gives whatever stands below it, if any."""
    role, place = heading_role(heading)
    return role if place < LOOSE else ""


def names_role(heading: str) -> bool:
    """Whether a cell is a role's word, and not one so short that it could be an algorithm's name."""
    return heading_role(heading)[1] < SHORT


def words(text: str) -> list[str]:
    """`bestFitness`, `best_fitness` and `bestfitness` have the same two words."""
    plain = "".join(letter for letter in unicodedata.normalize("NFKD", text) if not unicodedata.combining(letter))
    found = _WORD.findall(re.sub(r"(?<=[a-z]{2})(?=[A-Z][a-z]|F\b)", " ", plain).lower().replace("_", " "))
    return [part for word in found for part in _unglued(word) or [word]]


@lru_cache(4096)
def _unglued(word: str) -> list[str]:
    if word in _VOCABULARY or len(word) > 30:
        return [word]
    for cut in range(len(word) - 1, 0, -1):
        first, rest = word[:cut], word[cut:]
        if first in _VOCABULARY and all(len(part) > 2 or part == "f" for part in (first, rest)) and _unglued(rest):
            return [first, *_unglued(rest)]
    return []


def statistics_in(text: str) -> set[str]:
    return {_STATISTICS[word] for word in words(text) if word in _STATISTICS}


@lru_cache(4096)
def measure(heading: str) -> Measure:
    """`Mean ± Std` and `Mean (Std)` are means, since a cell's leading number is the one that is read."""
    if _DISTANCE_TO_OPTIMUM.fullmatch(heading):
        return Measure("", "error", True)
    if _COMPARISON.fullmatch(heading):
        return Measure("summary", "", True)
    heading = re.sub(r"(?<=[a-z]{2})\.\d+$|(?<=^Unnamed): \d+$", "", heading)  # pandas numbers what it must tell apart.
    head = re.split(r"±|\+/?-|[(\[/]", heading, maxsplit=1)[0]
    said = head if statistics_in(head) & {"mean", "median"} or "±" in heading else heading
    found, statistics = words(said), statistics_in(said)
    quantities = {_QUANTITIES.get(word) for word in found}
    if "standard" in found and "error" in found:
        statistics.add("spread")
    if found in (["f", "min"], ["final"]):
        quantities = {"value" if found == ["final"] else "optimum"}
    if "x" in found and "f" not in found and len(found) > 1 and is_vocabulary(said):
        quantities.add("remark")  # `best_x` is a point, not its value.
    if re.search(r"(?<![a-z])f1(?!\d)", heading) and statistics:
        quantities.add("score")
    kinds = ("spread", "summary", "median", "mean", "worst", "best")
    statistic = next((kind for kind in kinds if kind in statistics), "")
    quantity = next((kind for kind in _QUANTITIES.values() if kind in quantities), "")
    is_understood = is_vocabulary(head if head.strip() and "/" not in heading else said)
    return Measure(statistic, quantity, bool(statistic or quantity) and is_understood)


def is_measure(heading: str) -> bool:
    """Whether a heading says what is measured, and cannot be a name."""
    return measure(heading).is_pure and not is_doubtful(heading) and (len(heading) > 1 or not heading.isascii())


def is_violation(heading: str) -> bool:
    """Whether a heading gives a violation of constraints. `CV` does not, as it may be a coefficient of variation."""
    is_named = not {"violation", "violations", "viol", "maxcv"}.isdisjoint(words(heading))
    return is_named and measure(heading).statistic not in ("spread", "summary")


def is_doubtful(heading: str) -> bool:
    return _DOUBTFUL.fullmatch(heading) is not None


def is_vocabulary(text: str) -> bool:
    return _VOCABULARY.issuperset(words(text))


def is_summary(name: str, surely: bool = False) -> bool:
    """Whether a row or column so named sums up the others, as `Average rank` and `w/t/l` do.

    `surely` leaves out `Sum`, `Best` and their like, which could be the name of a function or an algorithm.
    """
    text = name.lower().replace("−", "-")
    if len(text) > 60 or is_doubtful(text) or re.fullmatch(r"[A-Z]|[PQ]\d+", name):
        return False
    if _SIGNS.fullmatch(text) or (_COMPARISON.fullmatch(text) and not surely):
        return True
    found = words(re.sub(r"(?<=\w) ?\(.*\)$", "", text))
    plain = {*_STATISTICS, *_WORDS, "score", "value", "values", "time", "times", "error"}
    if not all(word in plain or _TALLY.fullmatch(word) for word in found):
        return False
    is_loose = any(word in _STATISTICS or word in ("score", "time") for word in found)
    return any(map(_TALLY.fullmatch, found)) or (is_loose and not surely)
