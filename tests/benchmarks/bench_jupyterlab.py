"""Sliders in real JupyterLab, against ``ipywidgets.interact`` drawing the same figure."""

import statistics
import tempfile
from pathlib import Path

import nbformat

from tests.benchmarks.harness import Result
from tests.support import driving, jupyterlab
from tests.support.chapters import NAMES
from vitalrates.publish import sources
from vitalrates.publish.handouts.folder import write_notebooks

MOVES = 7
# The same sliders, model, marks and pixels. It is spared pyplot, and the second drawing that the
# inline backend makes to crop a figure.
INTERACT = """
def with_interact(explorer):
    import io, ipywidgets, IPython.display as shown
    from vitalrates.display import _explorer_live, _explorer_still

    def draw(**positions):
        frame, png = explorer.frame(positions[name] for name in explorer.sliders), io.BytesIO()
        canvas = _explorer_still.Still(frame, explorer.x, explorer.y).canvas
        canvas.savefig(png, format="png", dpi=_explorer_live._DPI)
        shown.display(shown.Image(png.getvalue()))
        print(frame.readout)

    ipywidgets.interact(draw, **{
        name: ipywidgets.SelectionSlider(options=list(zip(s.texts, range(999))), value=s.start)
        for name, s in explorer.sliders.items()
    })

with_interact(Out[max(Out)])
"""
# From the key press, through the kernel, until the new image is decoded. The slider goes from end
# to end, because one step may leave the picture as it was.
REDRAW = """async (box, move) => {
  const handle = box.querySelector('[role=slider]');
  const press = key => handle.dispatchEvent(
    new KeyboardEvent('keydown', {key, bubbles: true, cancelable: true}));
  if (move === 0) press('End');
  await new Promise(done => setTimeout(done, move === 0 ? 1000 : 200));
  const old = box.querySelector('img'), source = old.src;
  const changed = new Promise(done => new MutationObserver((_, observer) => {
    const image = box.querySelector('img');
    if (image && (image !== old || image.src !== source)) observer.disconnect(), done(image);
  }).observe(box, {childList: true, subtree: true, attributeFilter: ['src']}));
  const start = performance.now();
  press(move % 2 ? 'End' : 'Home');
  const late = new Promise((_, fail) => setTimeout(fail, 20000, new Error('nothing was redrawn')));
  await (await Promise.race([changed, late])).decode();
  return performance.now() - start;
}"""


def measure():
    pairs = []
    with tempfile.TemporaryDirectory() as folder, driving.chromium() as browser:
        write_notebooks(Path(folder), student=True)
        for name in NAMES:
            pairs += _redraws(browser, Path(folder, f"{name}.ipynb"))
    ratios = [(theirs / ours, name) for ours, theirs, name in pairs]
    what = f"JupyterLab's redraw, median of {len(pairs)} explorers"
    yield Result(what, statistics.median(ours for ours, _, _ in pairs), "ms")
    yield Result(what, statistics.median(r for r, _ in ratios), "× `interact`", at_least=2)
    ratio, name = min(ratios)
    yield Result(f"JupyterLab's redraw, least gain ({name})", ratio, "× `interact`", at_least=2)


def _redraws(browser, path):
    notebook, cells, places = nbformat.read(path, 4), [], []
    for cell in notebook.cells:
        cells.append(cell)
        if cell.cell_type == "code" and "Explorer(" in sources.text(cell):
            places.append(len(cells) - 1)
            cells.append(nbformat.v4.new_code_cell(INTERACT, metadata=cell.metadata))
    if not places:
        return
    notebook.cells = cells
    nbformat.write(notebook, path)
    with jupyterlab.running_chapter(browser, path, myst=False) as page:
        for place in places:
            if not jupyterlab.widget_at(page, place).get_by_role("slider").count():
                continue
            times = []
            for index in (place, place + 1):
                box = jupyterlab.widget_at(page, index)
                times.append(statistics.median(box.evaluate(REDRAW, n) for n in range(MOVES)))
            yield *times, path.stem
