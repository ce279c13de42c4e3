"""The See Also and References sections of the verbs."""

# What each function is for, as the See Also of another describes it.
_PURPOSES = {
    "analyze": "Start from the data instead of a statistic.",
    "bayes_factor": "The evidence for an effect, as a Bayes factor.",
    "cdf": "The lower tail probability.",
    "confidence_interval": "The exact confidence interval.",
    "credible_interval": "The Bayesian interval.",
    "detectable_effect": "The population value that gives a stated power.",
    "distribution": "The distribution as a SciPy object.",
    "estimate": "A point estimate of the population value.",
    "independent": "Compare the correlations of two separate groups.",
    "isf": "The quantile of an upper tail probability.",
    "logcdf": "The log of the lower tail probability.",
    "logpdf": "The log of the density.",
    "logsf": "The log of the upper tail probability.",
    "mean": "The expected value.",
    "moment": "A moment about zero.",
    "nonoverlapping": "Compare two correlations of one sample that share no variable.",
    "overlapping": "Compare two correlations of one sample that share a variable.",
    "pdf": "The density.",
    "power": "The power of the test.",
    "ppf": "The quantile of a lower tail probability.",
    "pvalue": "The exact test.",
    "rvs": "Random draws.",
    "sample_size": "The sample size that gives a stated power.",
    "sample_size_for_width": "The sample size that gives an interval of a stated width.",
    "sf": "The upper tail probability.",
    "stats": "The mean, variance, skewness and kurtosis together.",
    "tabulate": "Faster quantiles for a large batch.",
    "tabulate_interval": "Faster intervals for a large batch.",
    "var": "The variance.",
}

# The related functions of the same module. An entry that names a module overrides the general one.
_RELATED = {
    "cdf": "sf logcdf ppf",
    "sf": "cdf logsf isf",
    "pdf": "logpdf cdf",
    "logcdf": "cdf logsf",
    "logsf": "sf logcdf",
    "logpdf": "pdf",
    "ppf": "isf cdf tabulate",
    "isf": "ppf sf tabulate",
    "mean": "var stats",
    "var": "mean stats",
    "moment": "stats",
    "stats": "mean var moment",
    "rvs": "ppf distribution",
    "distribution": "cdf ppf rvs",
    "prob_positive": "sf",
    "tilde_moment": "moment",
    "tabulate": "ppf isf tabulate_interval",
    "tabulate_interval": "confidence_interval tabulate",
    "pvalue": "analyze confidence_interval power",
    "confidence_interval": "analyze pvalue estimate sample_size_for_width tabulate_interval",
    "estimate": "analyze confidence_interval",
    "bayes_factor": "pvalue",
    "credible_interval": "bayes_factor confidence_interval",
    "power": "sample_size detectable_effect pvalue",
    "sample_size": "power detectable_effect sample_size_for_width",
    "detectable_effect": "power sample_size",
    "sample_size_for_width": "confidence_interval sample_size",
    "pearson.bayes_factor": "credible_interval pvalue",
    "ncf.ppf": "isf cdf",
    "ncf.isf": "ppf sf",
    "ncf.mean": "var",
    "ncf.var": "mean",
    "ncf.confidence_interval": "sf power",
    "ncf.power": "sf confidence_interval",
    "compare.independent": "overlapping nonoverlapping power",
    "compare.overlapping": "nonoverlapping independent",
    "compare.nonoverlapping": "overlapping independent",
    "compare.power": "sample_size independent",
    "compare.sample_size": "power independent",
}

# Each work, under the words by which a docstring cites it.
_WORKS = {
    "Fisher (1915)": """\
Fisher, R. A. (1915). Frequency distribution of the values of the correlation coefficient in
samples from an indefinitely large population. Biometrika 10, 507–521.""",
    "Fisher (1924)": """\
Fisher, R. A. (1924). The distribution of the partial correlation coefficient. Metron 3,
329–332.""",
    "Fisher (1928)": """\
Fisher, R. A. (1928). The general sampling distribution of the multiple correlation
coefficient. Proceedings of the Royal Society A 121, 654–673.""",
    "Goodman (1963)": """\
Goodman, N. R. (1963). Statistical analysis based on a certain multivariate complex Gaussian
distribution (an introduction). Annals of Mathematical Statistics 34, 152–177.""",
    "Jeffreys (1961)": """\
Jeffreys, H. (1961). Theory of Probability, 3rd edition. Oxford University Press.""",
    "Liang et al. (2008)": """\
Liang, F., Paulo, R., Molina, G., Clyde, M. A. and Berger, J. O. (2008). Mixtures of g-priors
for Bayesian variable selection. Journal of the American Statistical Association 103.""",
    "Ly et al. (2015)": """\
Ly, A., Verhagen, A. J. and Wagenmakers, E.-J. (2015). Harold Jeffreys's default Bayes factor
hypothesis tests: explanation, extension, and application in psychology. Journal of
Mathematical Psychology.""",
    "Olkin and Pratt (1958)": """\
Olkin, I. and Pratt, J. W. (1958). Unbiased estimation of certain correlation coefficients.
Annals of Mathematical Statistics 29, 201–211.""",
    "Ruben (1965)": """\
Ruben, H. (1965). Some new results on the distribution of the sample correlation coefficient.
Technical Report 59, University of Minnesota.""",
    "Steiger (1980)": """\
Steiger, J. H. (1980). Tests for comparing elements of a correlation matrix. Psychological
Bulletin 87, 245–251.""",
    "Williams (1959)": """\
Williams, E. J. (1959). The comparison of regression variables. Journal of the Royal
Statistical Society B 21, 396–399.""",
    "Zou (2007)": """\
Zou, G. Y. (2007). Toward using confidence intervals to compare correlations. Psychological
Methods 12, 399–413.""",
}


def see_also(module: str, verb: str) -> str:
    """The entries of a verb's See Also section."""
    related = _RELATED.get(f"{module}.{verb}") or _RELATED.get(verb, "")
    return "\n".join(f"corrdist.{module}.{name} : {_PURPOSES[name]}" for name in related.split())


def references(text: str) -> str:
    """A paragraph for each work that `text` cites."""
    return "\n\n".join(work for citation, work in _WORKS.items() if citation in text)
