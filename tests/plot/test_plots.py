"""What each plot draws, against closed forms and published values."""

import subprocess
import sys

import make_figures
import matplotlib
import numpy as np
import pytest
from corrdist import approx, coherence, pearson, plot, r2
from matplotlib.figure import Figure
from numpy.testing import assert_allclose
from PIL import Image
from scipy import special, stats


@pytest.fixture
def ax():
    return Figure().subplots()


def labelled(ax):
    return {line.get_label(): line.get_xydata().T for line in ax.lines}


@pytest.mark.parametrize("name", make_figures.FIGURES)
@pytest.mark.slow
def test_every_picture_of_the_docs_renders_with_labels(name, ax, tmp_path):
    draw = make_figures.FIGURES[name]
    draw(ax=ax)
    assert ax.get_title()
    if name != "correlation_table":
        assert all([ax.get_xlabel(), ax.get_ylabel(), ax.get_legend().get_texts()])
    make_figures.write(draw, tmp_path / f"{name}.png")
    with (
        Image.open(tmp_path / f"{name}.png") as new,
        Image.open(make_figures.IMAGES / f"{name}.png") as old,
    ):
        assert new.size == old.size


def test_a_density_reaches_the_nearby_end_of_its_support(ax):
    near, far = plot.density(r2, n=[20, 2000], k=3, rho2=[0, 0.5], ax=ax).lines
    assert near.get_xydata()[0].tolist() == [0, 0]
    assert far.get_xdata()[0] > 0.4


def test_without_ax_a_new_figure_is_made():
    matplotlib.use("agg")
    import matplotlib.pyplot as plt

    first, second = (plot.illinois_steps(0.5, 4, 20, 0.3).figure for _ in range(2))
    assert first is not second
    assert plt.gcf() is second
    plt.close(first)
    plt.close(second)


def test_without_matplotlib_the_message_says_what_to_install():
    script = (
        "import sys; sys.modules['matplotlib'] = None\n"
        "from corrdist import plot; plot.illinois_steps(0.5, 4, 20, 0.3)"
    )
    run = subprocess.run([sys.executable, "-c", script], capture_output=True, text=True)
    assert "needs Matplotlib: run `python -m pip install matplotlib`" in run.stderr.splitlines()[-1]


def test_null_densities_are_beta_laws(ax):
    assert plot.density(r2, n=[20, 40], k=4, rho2=0, ax=ax) is ax
    for n in 20, 40:
        x, pdf = labelled(ax)[f"n = {n}"]
        assert_allclose(pdf, stats.beta.pdf(x, 2, (n - 5) / 2), rtol=1e-9)
    assert ax.get_title() == "Density of R²: k = 4, ρ² = 0"


def test_a_narrow_density_fills_the_picture(ax):
    x, pdf = plot.density("pearson", n=1e8, rho=-0.5, ax=ax).lines[0].get_xydata().T
    assert np.diff(x) @ (pdf[1:] + pdf[:-1]) / 2 == pytest.approx(0.9998, abs=2e-5)
    assert np.ptp(ax.get_xlim()) < 1e-3


def test_an_infinite_peak_does_not_flatten_the_rest(ax):
    plot.density(r2, n=20, k=1, rho2=0, ax=ax)
    median_height = stats.beta.pdf(stats.beta.median(0.5, 9), 0.5, 9)
    assert median_height < ax.get_ylim()[1] < 10 * median_height


def test_curves_differ_in_dashes_across_calls(ax):
    plot.density(pearson, n=20, rho=[0, 0.3], ax=ax)
    plot.density(pearson, n=9, rho=0, ax=ax)
    assert len({line.get_linestyle() for line in ax.lines}) == 3
    assert ax.get_ylim()[1] > max(line.get_ydata().max() for line in ax.lines)


@pytest.mark.parametrize("relative", [False, True])
@pytest.mark.parametrize("methods", ["fisher", [approx.fisher], {"fisher": approx.fisher.cdf}])
def test_error_of_fishers_z_against_students_t(ax, methods, relative):
    plot.approximation_error(pearson, methods, n=12, rho=0, relative=relative, ax=ax)
    r, drawn = labelled(ax)["fisher"]
    exact = special.stdtr(10, r * np.sqrt(10 / (1 - r * r)))
    error = special.ndtr(3 * np.arctanh(r)) - exact
    expected = np.abs(error) / np.minimum(exact, 1 - exact) if relative else error
    assert_allclose(drawn, expected, atol=1e-8)
    assert ax.get_yscale() == ("log" if relative else "linear")


def test_the_belt_passes_through_the_interval(ax):
    interval, left, right = plot.confidence_belt(pearson, n=200, observed=0.5, ax=ax).lines
    limits = [0.3873358393409551, 0.5963240004413676]
    assert_allclose(interval.get_xydata(), [[0.5, limit] for limit in limits], rtol=1e-9)
    assert_allclose([np.interp(0.5, *edge.get_data()) for edge in (right, left)], limits, atol=1e-5)


def test_the_belt_starts_from_the_null_quantiles(ax):
    plot.confidence_belt(r2, n=20, k=3, confidence_level=0.9, ax=ax)
    starts = [line.get_xydata()[0] for line in ax.lines]
    assert_allclose(starts, [[x, 0] for x in stats.beta.ppf([0.05, 0.95], 1.5, 8)], rtol=1e-9)


@pytest.mark.parametrize(
    ("law", "design", "null"),
    [
        (r2, {"n": 50, "k": 3}, 0),
        (r2, {"n": 1e6, "k": 3}, 0.5),
        (r2, {"n": 2000, "k": 1500}, 0),
        (pearson, {"n": 50}, 0.2),
    ],
)
def test_power_rises_from_alpha_at_the_null_to_one(ax, law, design, null):
    effect, power = (
        plot.power_curves(law, null=null, alpha=0.1, ax=ax, **design).lines[0].get_data()
    )
    assert power[effect == null] == pytest.approx([0.1])
    assert power[-1] > 0.999
    assert np.abs(np.diff(power)).max() < 0.05


def test_power_against_n_crosses_at_the_textbook_sample_size(ax):
    n, power = plot.power_curves(pearson, rho=0.3, ax=ax).lines[0].get_data()
    assert (n[0], n[np.argmax(power >= 0.8)]) == (3, 84)
    assert power[-2] < 0.99 <= power[-1]


def test_illinois_chords_cross_zero_at_the_steps(ax):
    # At rho2 = 0 and ip = 3, the distribution function is 1 - (1 - x)^((n - 3)/2).
    lines = labelled(plot.illinois_steps(0.9, 3, 13, 0, ax=ax))
    for x, f in lines["f(x)"], lines["steps"]:
        assert_allclose(f, 0.1 - (1 - x) ** 5, atol=1e-9)
    (xa, xb, _), (fa, fb, _) = (ends.reshape(-1, 3).T for ends in lines["chords"])
    assert_allclose((xa * fb - xb * fa) / (fb - fa), lines["steps"][0])
    assert set(lines["halved f_a"][1]) <= set(fa) - set(lines["steps"][1])


def test_illinois_steps_show_a_failure(ax):
    plot.illinois_steps(0.5, 5, 300, 0.5, ax=ax)
    assert ax.get_title().endswith("IFAULT = 1 at step 1")
    assert "f(x) from an unfinished sum" in labelled(ax)


def test_series_weights_are_geometric_at_n_3(ax):
    j, weight = plot.series_weights(2, 3, 0.8, itrmax=10, ax=ax).lines[0].get_data()
    assert j.tolist() == list(range(42))
    assert_allclose(weight, 0.2 * 0.8**j)
    assert ax.patches[0].get_window_extent().x0 == pytest.approx(ax.transData.transform((10, 0))[0])


def test_series_weights_are_drawn_where_the_routines_own_underflow(ax):
    j, weight = plot.series_weights(5, 100_001, 0.5, ax=ax).lines[0].get_data()
    assert j[weight.argmax()] == pytest.approx(50_000, abs=10)
    assert weight.max() == pytest.approx(1 / np.sqrt(2 * np.pi * 100_000), rel=1e-3)


@pytest.mark.parametrize(
    ("options", "n", "y", "verdict"),
    [
        ({}, 30, 0.3, "works"),
        ({}, 10, 1e-10, "works: two terms\nare enough"),
        ({}, 300, 0.44, "gives up"),
        ({"itrmax": 1000}, 300, 0.44, "works"),
        ({"rho2": 0.6}, 200, 1.37e-9, "silently wrong"),
        ({"probability": 0.5}, 300, 0.05, "works"),
        ({"probability": 0.5}, 300, 0.5, "gives up"),
    ],
)
def test_the_map_colours_known_cases(ax, options, n, y, verdict):
    mesh = plot.as260_map(ax=ax, **options).collections[0]
    corners = mesh.get_coordinates()
    cell = np.searchsorted(corners[:, 0, 1], y) - 1, np.searchsorted(corners[0, :, 0], n) - 1
    key = {patch.get_label(): patch.get_facecolor() for patch in ax.get_legend().get_patches()}
    assert mesh.to_rgba(mesh.get_array()[cell]) == pytest.approx(key[verdict])


@pytest.mark.parametrize(
    ("name", "args", "kwargs", "error", "message"),
    [
        ("density", ["t"], {"n": 9}, ValueError, "law must be one of"),
        ("density", [r2], {"n": 9, "rho": 0}, TypeError, "takes n, k, rho2 by keyword, got n, rho"),
        ("density", [r2], {"n": 4, "k": 3, "rho2": 0}, ValueError, "n must satisfy"),
        ("density", [pearson], {"n": 9, "rho": -1}, ValueError, "-1 < rho < 1"),
        ("density", [pearson], {"n": 9, "rho": np.nan}, ValueError, "rho must be a number"),
        ("density", [pearson], {"n": 9, "rho": []}, ValueError, "at least one curve"),
        ("density", [pearson], {"n": "9", "rho": 0}, TypeError, "n must be real"),
        ("approximation_error", [pearson, "fischer"], {"n": 9, "rho": 0}, ValueError, "fischer"),
        ("approximation_error", [pearson, []], {"n": 9, "rho": 0}, ValueError, "at least one"),
        ("approximation_error", [pearson, "ruben"], {"n": [9, 10], "rho": 0}, ValueError, "one n"),
        ("confidence_belt", [pearson], {"n": 9, "confidence_level": 95}, ValueError, "level = 95"),
        ("confidence_belt", [pearson], {"n": 9, "observed": 2}, ValueError, "observed = 2"),
        ("power_curves", [pearson], {"n": 9, "rho": 0.3}, TypeError, "either n or rho"),
        ("power_curves", [pearson], {"n": 9, "null": 2}, ValueError, "null = 2"),
        ("illinois_steps", [0.5, 1, 20, 0.3], {}, ValueError, "no step .* 2 <= ip < n"),
        ("illinois_steps", [1, 4, 20, 0.3], {}, ValueError, "returns cdf at once"),
        ("as260_map", [], {"rho2": 0.5, "probability": 0.5}, TypeError, "either rho2 or"),
        ("series_weights", [5, 5, 0.5], {}, ValueError, "got n = 5, ip = 5"),
        ("series_weights", [5, 30, 1], {}, ValueError, "rho2 < 1"),
        ("series_weights", [5, 1e12, 1 - 1e-9], {}, ValueError, "too long to draw"),
        ("as260_map", [2.5], {}, ValueError, "ip must be a whole number"),
        ("as260_map", [], {"itrmax": 0}, ValueError, "itrmax must satisfy"),
    ],
)
def test_bad_input_is_named_before_anything_is_drawn(ax, name, args, kwargs, error, message):
    with pytest.raises(error, match=message):
        getattr(plot, name)(*args, ax=ax, **kwargs)
    assert not ax.has_data()


@pytest.mark.parametrize("method", ["lee", approx.paulson, approx.saddlepoint.cdf])
def test_a_method_for_another_law_is_named_as_such(method, ax):
    with pytest.raises(ValueError, match=r"must approximate pearson, got .* which is for (r2|f)"):
        plot.approximation_error(pearson, method, n=20, rho=0.3, ax=ax)


def test_the_relative_error_has_a_gap_where_the_exact_tail_is_0(ax):
    plot.approximation_error(r2, "lee", n=3, k=1, rho2=1 - 1e-12, relative=True, ax=ax)
    x, error = ax.lines[0].get_data()
    assert x[-1] == 1
    assert (np.isnan(error) == (x == 1)).all()


@pytest.mark.parametrize("inputs", [{}, {"n_inputs": 3}])
def test_null_densities_of_coherence_are_beta_laws(ax, inputs):
    x, pdf = plot.density(coherence, n_segments=9.5, gamma2=0, ax=ax, **inputs).lines[0].get_data()
    count = inputs.get("n_inputs", 1)
    assert_allclose(pdf, stats.beta.pdf(x, count, 9.5 - count), rtol=1e-9)
    assert ("inputs = 3" in ax.get_title()) == bool(inputs)


def test_the_belt_of_coherence_starts_from_the_null_point(ax):
    right = plot.confidence_belt("coherence", n_segments=11, ax=ax).lines[1]
    assert_allclose(right.get_xydata()[0], [1 - 0.025**0.1, 0])


def test_the_power_of_coherence_starts_from_two_segments(ax):
    segments, power = plot.power_curves(coherence, gamma2=0.2, ax=ax).lines[0].get_data()
    assert (segments[0], ax.get_xlabel()) == (2, "number of segments")
    assert power[-2] < 0.99 <= power[-1]
