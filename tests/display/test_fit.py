import numpy as np
import pytest
from numpy.testing import assert_allclose

from vitalrates.display import show_fit
from vitalrates.surveys import Survey, fit

COUNTS = Survey([2005, 2010.5, 2020], [540, 640, 840], [0.1, 0.2, 0.05])
INDEX = Survey([2001, 2004, 2009, 2015, 2019], [9.2, 6.1, 6.6, 7.1, 8.6], relative=True)


@pytest.fixture(scope="module")
def best():
    return fit(range(2000, 2020), [100] * 5 + [0] * 15, [COUNTS, INDEX], 1, extra_cv=0.1)


def test_a_fit_is_drawn_with_its_data_and_residuals(best):
    shown = show_fit(best, "Stylised.")
    top, bottom = shown.canvas.axes
    curve, _, counts, index = top.lines
    assert_allclose(curve.get_data(), [range(2000, 2021), best.sizes])
    assert_allclose(counts.get_data(), COUNTS[:2])
    assert_allclose(index.get_ydata() * best.scales[1], INDEX.estimate)
    factor = np.exp(1.96 * np.log(1.04 * 1.01) ** 0.5)
    assert_allclose(top.collections[0].get_segments()[1][:, 1], [640 / factor, 640 * factor])
    for line, series, residuals in zip(bottom.lines, (COUNTS, INDEX), best.residuals, strict=False):
        assert_allclose(line.get_data(), [series.year, residuals])
    assert shown.caption.startswith("Stylised. The bars")
    assert f"{best.depletion:.0%} in 2020" in shown.alt


def test_names_stay_text(best):
    shown = show_fit(best, unit=r"$\nonsense{$", names=["_ship", r"$\oops{$"])
    assert "<img" in shown._repr_mimebundle_()["text/html"]
    assert shown.canvas.legends[0].texts[2].get_text() == "_ship"


def test_anything_else_is_refused(best):
    with pytest.raises(ValueError, match=r"result of surveys\.fit"):
        show_fit(COUNTS)
    with pytest.raises(ValueError, match="list of 2"):
        show_fit(best, names="ab")
