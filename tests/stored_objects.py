"""What a release promises to later ones: its interface, and the objects that users pickle."""

import importlib
import inspect

import corrdist
import numpy as np
from corrdist import approx, coherence, legacy, pearson, r2

X = np.array([3, 1, 4, 1, 5, 9, 2, 6.0])
Y = np.array([2, 0, 5, 3, 4, 8, 1, 9.0])
NOISE = np.random.RandomState(2).standard_t(5, size=(4, 128))
WALKS = NOISE.cumsum(axis=1)
MODULES = (
    "",
    ".r2",
    ".pearson",
    ".coherence",
    ".ncf",
    ".compare",
    ".legacy",
    ".approx",
    ".plot",
    ".cli",
)


def _seeded(law):
    law.random_state = np.random.RandomState(5)
    return law


def _of_law(law):
    return law.cdf(0.4), law.isf(0.1), law.mean(), law.dist.name, law.args


def _of_analysis(result):
    facts = result.statistic, result.n, result.k, result.pvalue, result.null, result.alternative
    shown = "p-value" in repr(result)
    return *facts, result.dropped, *result.confidence_interval(0.9), result.estimate(), shown


def _of_adjusted_analysis(result):
    facts = result.n_covariates, result.dropped_covariates, result.robust, result.effective_n
    return *_of_analysis(result), *facts, result.log_pvalue


def _of_pairs(table):
    facts = table.statistic, table.n, table.pvalue, table.rows, table.columns, table.effective_n
    return *facts, *table.confidence_interval(0.9), table.adjusted_pvalue("bh")


def _of_spectrum(result):
    facts = result.frequency, result.statistic, result.pvalue, result.n_segments, result.null
    return *facts, *result.confidence_interval(0.9), result.threshold()


def _of_method(method):
    arguments = {"r2": (20, 3, 0.3), "pearson": (30, 0.6), "f": (4, 20)}[method.law]
    return method.name, method.verbs, method.ppf(0.95, *arguments)


def _parent():
    common, own_x, own_y = np.random.RandomState(1).uniform(size=(3, 5000))
    return approx.Parent.from_sample(common + own_x, common + own_y)


# For each name, how to make the object, and the questions that it must still answer.
CASES = {
    "r2 distribution": (lambda: r2.distribution(20, 3, 0.3), _of_law),
    "pearson distribution": (lambda: pearson.distribution([9, 20], [0.1, -0.5]), _of_law),
    "seeded distribution": (lambda: _seeded(r2.distribution(20, 3, 0.3)), lambda d: [d.rvs(3)]),
    "family": (lambda: pearson.distribution(9, 0.1).dist, lambda d: [d.cdf(0.2, 9, 0.1)]),
    "one pair": (lambda: pearson.analyze(X, Y, null=0.2, alternative="greater"), _of_analysis),
    "several pairs": (lambda: pearson.analyze(np.c_[X, X**2], Y), _of_analysis),
    "regression": (lambda: r2.analyze(np.c_[X, X**2, 0 * X], Y), _of_analysis),
    "robust partial pair": (
        lambda: pearson.analyze(*NOISE[:2], covariates=NOISE[[2, 3, 2]].T, robust=True),
        _of_adjusted_analysis,
    ),
    "partial regression": (
        lambda: r2.analyze(NOISE[:2].T, NOISE[2], covariates=NOISE[3]),
        lambda result: [*_of_adjusted_analysis(result), result.r2_full, result.r2_reduced],
    ),
    "pairs of one table": (lambda: pearson.pairwise(NOISE.T), _of_pairs),
    "robust pairs": (lambda: pearson.pairwise(NOISE[:1].T, NOISE[1:].T, robust=True), _of_pairs),
    "spectrum": (lambda: coherence.analyze(*NOISE[:2], fs=10, nperseg=16), _of_spectrum),
    "quantile table": (
        lambda: r2.tabulate(50, 4, 0.3),
        lambda table: [table.ppf(0.2), table.isf(1e-9), table.law, str(table.parameters)],
    ),
    "interval table": (
        lambda: pearson.tabulate_interval(30, confidence_level=0.9, alternative="less"),
        lambda table: [*table([0.1, 0.8]), table.law, table.alternative, str(table.parameters)],
    ),
    "table of coherence": (lambda: coherence.tabulate(9.5, 0.4), lambda t: [t.ppf(0.2), t.law]),
    "comparison": (
        lambda: corrdist.compare.overlapping([0.5, 0.1], 0.2, 0.3, 40, alternative="less"),
        lambda c: [
            c.difference,
            c.statistic,
            c.pvalue,
            c.log_pvalue,
            c.method,
            *c.confidence_interval(),
        ],
    ),
    "equivalent pair": (
        lambda: pearson.analyze(*NOISE[:2], alternative="equivalent", margin=0.3),
        lambda result: [*_of_adjusted_analysis(result), result.margin, result.bayes_factor()],
    ),
    "equivalent pairs": (
        lambda: pearson.pairwise(NOISE.T, alternative="equivalent", margin=0.3),
        lambda t: [*_of_pairs(t), t.log_pvalue, t.margin, t.compare((0, 1), (2, 3)).pvalue],
    ),
    "ncf distribution": (lambda: corrdist.ncf.distribution(3, 20, 5), _of_law),
    "fixed distribution": (lambda: r2.distribution(20, 3, 0.3, predictors="fixed"), _of_law),
    "fixed quantile table": (
        lambda: r2.tabulate(50, 4, 0.3, predictors="fixed"),
        lambda table: [table.ppf(0.2), table.law, table.predictors],
    ),
    "fixed interval table": (
        lambda: r2.tabulate_interval(30, 3, n_covariates=4, predictors="fixed"),
        lambda table: [*table([0.1, 0.8]), table.law, table.predictors],
    ),
    "fixed regression": (
        lambda: r2.analyze(
            NOISE[:2].T, NOISE[0] + NOISE[2], covariates=NOISE[3], predictors="fixed"
        ),
        lambda result: [*result.confidence_interval(), result.pvalue, result.predictors],
    ),
    "time series": (
        lambda: pearson.analyze(*WALKS[:2], covariates=WALKS[2], autocorrelated=True),
        lambda result: [*_of_adjusted_analysis(result), result.autocorrelated],
    ),
    "robust regression of time series": (
        lambda: r2.analyze(WALKS[:2].T, NOISE[2:].T, robust=True, autocorrelated=True),
        _of_adjusted_analysis,
    ),
    "time series against a null": (
        lambda: pearson.analyze(WALKS[0], WALKS[0] + NOISE[1], null=0.5, autocorrelated=True),
        _of_adjusted_analysis,
    ),
    "pairs of time series": (lambda: pearson.pairwise(WALKS.T, autocorrelated=True), _of_pairs),
    "time series taken as independent": (
        lambda: pearson.analyze(*WALKS[:2]),
        lambda result: [result.pvalue, "autocorrelated=True" in repr(result)],
    ),
    "interval": (lambda: r2.confidence_interval([0.3, 0.6], 50, 5), lambda i: [i.low, i.high]),
    "stats": (lambda: pearson.stats(20, 0.3), lambda s: [s.mean, s.kurtosis]),
    "warning": (lambda: corrdist.DomainWarning("text"), lambda w: [type(w).__name__, str(w)]),
    "function": (lambda: r2.ppf, lambda f: [f(0.9, 20, 3, 0.3)]),
    "analyze": (lambda: pearson.analyze, lambda f: [f(X, Y).statistic]),
    "legacy result": (lambda: legacy.sqmcor(0.5, 4, 20, 0.3), lambda r: [r.value, r.ifault]),
    "legacy check": (lambda: legacy.check("sqmcor", 0.5, 4, 20, 0.3), lambda c: [c.exact]),
    "legacy trace": (lambda: legacy.trace_sqmcq(0.5, 4, 20, 0.3), lambda t: [t.value, t.length]),
    **{name: (lambda name=name: getattr(approx, name), _of_method) for name in approx.methods()},
    "verb of a method": (lambda: approx.lee.cdf, lambda f: [f(0.4, 20, 3, 0.3)]),
    "parent": (_parent, lambda p: [p.rho, approx.dasgupta.cdf(0.5, 50, p)]),
    "given moments": (
        lambda: approx.dasgupta.from_moments(0.38125843, 0.23046870, 0.13634486, 0.09325481),
        lambda law: [law.cdf(0.2)],
    ),
    "coefficients": (lambda: approx.dasgupta.coefficients(20, 0.3), list),
    "common rho": (lambda: approx.ruben.common_rho_test([0.3, 0.6], [11, 20], 0.5), list),
    "table": (
        lambda: approx.reproduce("dasgupta_1968_table1"),
        lambda table: [len(table.cells), len(table.misprints), len(table.mismatches)],
    ),
}


def public_interface():
    """The parameters of every public callable, and None for every other public name."""
    found = {}
    for suffix in MODULES:
        try:
            module = importlib.import_module("corrdist" + suffix)
        except ModuleNotFoundError:
            continue
        for name in getattr(module, "__all__", ["main"]):
            _describe(f"{module.__name__}.{name}", getattr(module, name), found)
    _describe("analysis", pearson.analyze(X, Y), found)
    _describe("interval", pearson.confidence_interval(0.5, 9), found)
    _describe("stats", pearson.stats(9, 0.5), found)
    return found


def _describe(name, thing, found, inside=False):
    found[name] = None
    if inspect.isroutine(thing):
        if inspect.isfunction(getattr(thing, "__func__", thing)):
            found[name] = [
                f"{p.kind.name} {p.name}" + ("" if p.default is p.empty else f"={p.default!r}")
                for p in inspect.signature(thing).parameters.values()
            ]
    elif not inside and not inspect.ismodule(thing):
        for member in dir(thing):
            if not member.startswith("_"):
                _describe(f"{name}.{member}", getattr(thing, member, None), found, inside=True)
