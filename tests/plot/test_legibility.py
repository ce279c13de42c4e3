"""At awkward parameters nothing overlaps, is flattened or is cut off, as measured on the screen."""

import itertools

import numpy as np
import pytest
from corrdist import pearson, plot, r2
from matplotlib.figure import Figure
from scipy import stats


def new_axes(layout="constrained", size=(6, 4)):
    return Figure(figsize=size, layout=layout).subplots()


def rendered(ax):
    ax.figure.draw_without_rendering()
    return ax


def tick_labels(ax):
    low, high = ax.get_xlim()
    return [t for t in rendered(ax).get_xticklabels() if low <= t.get_position()[0] <= high]


@pytest.mark.parametrize("size", [(6, 4), (3.5, 3)])
@pytest.mark.parametrize(
    "draw",
    [
        lambda ax: plot.density(pearson, n=1e9, rho=0.5, ax=ax),
        lambda ax: plot.approximation_error(pearson, "fisher", n=1e11, rho=-0.9, ax=ax),
        lambda ax: plot.power_curves(pearson, n=1e10, null=0.5, ax=ax),
        lambda ax: plot.confidence_belt(r2, n=1e10, k=3, observed=0.99, ax=ax),
    ],
)
def test_ticks_give_their_values_and_stand_apart(draw, size):
    labels = tick_labels(draw(new_axes(size=size)))
    assert len(labels) >= 1 + (size[0] > 4)
    for label in labels:
        value = float(label.get_text().replace("\N{MINUS SIGN}", "-"))
        assert value == pytest.approx(label.get_position()[0], abs=1e-13)
    boxes = [label.get_window_extent() for label in labels]
    assert all(left.x1 + 3 < right.x0 for left, right in itertools.pairwise(boxes))


def share_of_height(ax, value):
    return (ax.transData + ax.transAxes.inverted()).transform((0, value))[1]


@pytest.mark.parametrize("at_once", [True, False])
def test_a_pole_leaves_the_other_peaks_their_height(at_once):
    ax = new_axes()
    for k in [[1, 5]] if at_once else [1, 5]:
        plot.density(r2, n=50, k=k, rho2=0, ax=ax)
    assert 0.5 < share_of_height(ax, stats.beta.pdf(1.5 / 22.5, 2.5, 22)) < 1


def test_a_hump_beside_a_pole_is_shown_whole():
    ax = plot.density(r2, n=20, k=1, rho2=[0, 0.3], ax=new_axes())
    x, pdf = ax.lines[1].get_data()
    assert 0.5 < share_of_height(ax, pdf[x > 0.1].max()) < 1


def test_a_spike_does_not_flatten_a_low_peak():
    ax = plot.density(pearson, n=[10, 1e6], rho=0, ax=new_axes())
    assert all(0.25 < share_of_height(ax, line.get_ydata().max()) < 1 for line in ax.lines)


def test_a_histogram_under_a_density_stays_whole():
    ax = new_axes()
    ax.bar([0], [9], width=0.1)
    plot.density(pearson, n=20, rho=0, ax=ax)
    assert ax.get_ylim()[1] >= 9


@pytest.mark.parametrize("layout", ["constrained", None])
@pytest.mark.parametrize(
    "draw",
    [
        lambda ax: plot.as260_map(5, probability=0.5, itrmax=1000, ax=ax),
        lambda ax: plot.density(r2, n=20, k=3, rho2=np.linspace(0, 0.9, 40), ax=ax),
        lambda ax: plot.power_curves(pearson, n=[5, 10, 100], ax=ax),
        lambda ax: plot.confidence_belt(r2, n=[5, 10, 20, 50, 100], k=3, observed=0.1, ax=ax),
    ],
)
def test_a_legend_hides_nothing_and_is_not_cut_off(draw, layout):
    ax = rendered(draw(new_axes(layout)))
    box = ax.get_legend().get_window_extent()
    assert all(ax.figure.bbox.contains(*corner) for corner in box.corners())
    if box.overlaps(ax.bbox):
        assert ax.lines
        points = np.vstack([line.get_xydata() for line in ax.lines])
        assert box.count_contains(ax.transData.transform(points)) == 0
    assert ax.bbox.width > ax.figure.bbox.width / 3


@pytest.mark.parametrize(
    ("draw", "words"),
    [
        (lambda ax: plot.density(pearson, n=20, rho=1 / 3, ax=ax), "n = 20, ρ = 0.333333"),
        (lambda ax: plot.density(pearson, n=1e9, rho=1 - 1e-9, ax=ax), "1e9, ρ = 0.999999999"),
        (lambda ax: plot.power_curves(pearson, n=20, ax=ax), "n = 20"),
        (lambda ax: plot.series_weights(5, 30, 0.5, ax=ax), "n = 30"),
        (lambda ax: plot.approximation_error(pearson, "ruben", n=9, rho=0, ax=ax), "ruben"),
        # 0.5 ± 1.96 · 0.75/√n
        (
            lambda ax: plot.confidence_belt(pearson, n=1e9, observed=0.5, ax=ax),
            "0.499954 to 0.500046",
        ),
    ],
)
def test_a_lone_curve_is_named_in_the_title(draw, words):
    ax = draw(new_axes())
    assert ax.get_legend() is None
    assert words in ax.get_title()


def legend_texts(ax):
    return [text.get_text() for text in ax.get_legend().get_texts()]


def test_later_calls_keep_the_title_and_the_legend_true():
    ax = plot.density(pearson, n=20, rho=0, ax=new_axes())
    plot.density(pearson, n=9, rho=0, ax=ax)
    assert (ax.get_title(), legend_texts(ax)) == ("Density of r: ρ = 0", ["n = 20", "n = 9"])
    ax.lines[0].set_label("pilot")
    plot.density(pearson, n=9, rho=0.5, ax=ax)
    assert legend_texts(ax) == ["pilot", "n = 9, ρ = 0", "n = 9, ρ = 0.5"]

    ax = plot.confidence_belt(pearson, n=20, ax=new_axes())
    plot.confidence_belt(pearson, n=20, confidence_level=0.5, ax=ax)
    assert (ax.get_title(), legend_texts(ax)) == ("Confidence belt: n = 20", ["95 %", "50 %"])


def test_close_parameters_get_different_labels():
    ax = plot.density(pearson, n=20, rho=[0.5, 0.50000001], ax=new_axes())
    assert legend_texts(ax) == ["ρ = 0.5", "ρ = 0.50000001"]


@pytest.mark.parametrize("labels", [["$a_$"], ["$a_$", "_mine"]])
def test_a_users_label_stays_text(labels):
    methods = dict.fromkeys(labels, "fisher")
    ax = rendered(plot.approximation_error(pearson, methods, n=9, rho=0, ax=new_axes()))
    assert legend_texts(ax) == labels if len(labels) > 1 else labels[0] in ax.get_title()


def test_a_thin_belt_is_magnified():
    ax = plot.confidence_belt(pearson, n=1e9, observed=0.5, ax=new_axes())
    low, high = (share_of_height(ax, limit) for limit in ax.lines[0].get_ydata())
    assert 0 < low < high - 0.25 < 0.75


@pytest.mark.parametrize("parameters", [{"rho2": [1e-6, 0.5]}, {"n": [10, 1e6]}])
def test_a_steep_power_curve_is_not_squeezed_against_the_axis(parameters):
    ax = plot.power_curves(r2, k=3, ax=new_axes(), **parameters)
    for line in ax.lines[:2]:
        rise = line.get_xydata()[(line.get_ydata() > 0.1) & (line.get_ydata() < 0.95)]
        assert np.ptp(ax.transData.transform(rise)[:, 0]) > 0.05 * ax.bbox.width


def test_sample_sizes_have_whole_ticks():
    labels = tick_labels(plot.power_curves(pearson, rho=0.99, ax=new_axes()))
    assert [label.get_text() for label in labels] == ["3", "4", "5"]


@pytest.mark.parametrize("arguments", [(0.95, 4, 20, 0.3), (0.5, 3, 4, 0.2)])
def test_every_illinois_step_has_its_own_number_in_some_panel(arguments):
    ax = rendered(plot.illinois_steps(*arguments, ax=new_axes(size=(7.2, 4.8))))
    steps = next(line for line in ax.lines if line.get_label() == "steps")
    numbers = set()
    for panel in ax, *ax.child_axes:
        numbers |= {int(text.get_text()) for text in panel.texts if text.get_text().isdigit()}
        boxes = [text.get_window_extent() for text in panel.texts]
        assert not any(a.overlaps(b) for a, b in itertools.combinations(boxes, 2))
    assert numbers == set(range(1, len(steps.get_xdata()) + 1))
    assert all(panel.bbox.x0 > ax.transData.transform((1, 0))[0] for panel in ax.child_axes)
    for panel in ax.child_axes:
        for axis in panel.xaxis, panel.yaxis:
            low, high = axis.get_view_interval()
            assert sum(low <= tick <= high for tick in axis.get_ticklocs()) >= 2
