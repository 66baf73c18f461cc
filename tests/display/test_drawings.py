"""The drawings are legible, light and repeatable, and they ship with the library."""

import io
import zipfile
from functools import cache
from itertools import combinations
from xml.etree import ElementTree

import numpy as np
import pytest
from matplotlib.backends.backend_agg import FigureCanvasAgg

from tests.support.chapters import ROOT
from vitalrates.display import drawings
from vitalrates.display._figures import saved
from vitalrates.display.drawings import _curves, _map, _painting
from vitalrates.publish import sources
from vitalrates.publish.handouts import wheel

ARTWORK = sorted((sources.PACKAGE / "display/drawings/artwork").glob("*.toml"))
ANIMALS = sorted(set(drawings.__all__) - {"georges_bank", "purse_seine"})


def pixels(canvas):
    screen = FigureCanvasAgg(canvas)
    screen.draw()
    return np.asarray(screen.buffer_rgba())


@cache
def figure_of(name):
    """One figure for all the tests of a drawing, which must leave it as they found it."""
    return getattr(drawings, name)()


def label_boxes(canvas):
    renderer = FigureCanvasAgg(canvas).get_renderer()
    return [label.get_window_extent(renderer) for label in canvas.axes[0].texts]


@pytest.mark.parametrize("name", drawings.__all__)
def test_a_drawing_is_light_and_the_same_every_time(name):
    svg = saved(figure_of(name), "svg")
    assert svg == saved(getattr(drawings, name)(), "svg")
    assert len(svg) < (80_000 if name == "purse_seine" else 66_000)


@pytest.mark.parametrize("name", drawings.__all__)
def test_labels_are_large_whole_and_apart(name):
    canvas = figure_of(name)
    assert min(label.get_fontsize() for label in canvas.axes[0].texts) >= 11
    boxes = label_boxes(canvas)
    assert all(canvas.bbox.contains(*corner) for box in boxes for corner in box.corners())
    assert not any(one.overlaps(other) for one, other in combinations(boxes, 2))


@pytest.mark.parametrize("name", ANIMALS)
def test_an_animal_clears_its_names_and_the_edge_of_its_plate(name, monkeypatch):
    canvas = figure_of(name)
    boxes = [box.get_points().astype(int) for box in label_boxes(canvas)]
    for label in canvas.axes[0].texts:
        monkeypatch.setattr(label, "draw", lambda renderer: None)
    image = pixels(canvas)[::-1]
    painted = (image != image[10, 10]).any(axis=2)
    assert painted.mean() > 0.15
    assert not painted[[3, -4], 10:-10].any()
    assert not painted[10:-10, [3, -4]].any()
    for (left, bottom), (right, top) in boxes:
        assert not painted[bottom:top, left:right].any()


def test_a_curve_through_points_of_a_circle_is_that_circle():
    angles = np.arange(8) * np.pi / 4
    text = " ".join(f"{np.cos(angle)},{np.sin(angle)}" for angle in angles)
    middles = [curve(0.5) for curve, _ in _curves.path(text, closed=True).iter_bezier()]
    assert np.hypot(*np.transpose(middles)) == pytest.approx(1, abs=0.002)


@pytest.mark.parametrize("x", range(100, 110))
def test_rounding_leaves_a_small_animal_its_eye(x):
    images = []
    for without in ([], ["eye"]):
        canvas, axes = _painting.sheet(100)
        _painting.paint(axes, "yellowfin", (x, 50), 135, without=without)
        images.append(pixels(canvas))
    assert (images[0] != images[1]).any()


def test_the_scale_bar_agrees_with_a_great_circle():
    # Boston to Yarmouth, Nova Scotia.
    ends = np.array([(-71.06, 42.36), (-66.12, 43.84)])
    (west, south), (east, north) = np.radians(ends)
    cosine = np.sin(south) * np.sin(north) + np.cos(south) * np.cos(north) * np.cos(east - west)
    (bar,) = [line for line in figure_of("georges_bank").axes[0].lines if line.get_gid() == "scale"]
    drawn = np.linalg.norm(np.diff(_map._PROJECTION.transform(ends), axis=0))
    assert 100 * drawn / np.ptp(bar.get_xdata()) == pytest.approx(
        6371 * np.arccos(cosine), rel=0.02
    )


def test_the_boundary_joins_the_points_in_the_courts_judgment():
    west = [(67, 16, 46), (67, 44, 35), (67, 28, 5), (65, 41, 59)]
    north = [(44, 11, 12), (42, 53, 14), (42, 31, 8), (40, 27, 5)]
    judged = np.array([np.negative(west), north]) @ [1, 1 / 60, 1 / 3600]
    drawn = _curves.numbers(_painting.artwork("georges_bank")["curves"]["boundary"])
    assert drawn == pytest.approx(judged.T, abs=0.001)


def test_the_wheel_holds_the_artwork():
    names = zipfile.ZipFile(io.BytesIO(wheel.packed(ROOT))).namelist()
    assert len(ARTWORK) > len(ANIMALS)
    assert {f"vitalrates/display/drawings/artwork/{file.name}" for file in ARTWORK} <= set(names)


@pytest.mark.parametrize("name", ["mark.svg", "favicon.svg"])
def test_an_emblem_is_square(name):
    svg = ElementTree.parse(sources.PACKAGE / "publish/site/static" / name).getroot()
    _, _, width, height = svg.get("viewBox").split()
    assert width == height
