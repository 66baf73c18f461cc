"""What the PDF needs beyond Sphinx's defaults."""

import itertools
import re
from pathlib import Path
from typing import Any

import matplotlib
from docutils import nodes
from sphinx.addnodes import start_of_file
from sphinx.application import Sphinx
from sphinx_exercise.nodes import solution_node

from vitalrates import __version__
from vitalrates.display import drawings


def connect(app: Sphinx) -> None:
    """Connect the hooks for LaTeX."""
    app.connect("config-inited", _configure)
    app.connect("builder-inited", _draw_cover)
    app.connect("source-read", _keep_the_preface_whole)
    app.connect("doctree-resolved", _solutions_to_the_back)
    app.connect("doctree-resolved", _allow_page_breaks)


def _configure(app: Sphinx, config: Any) -> None:
    config.latex_elements = {
        "papersize": "a4paper",
        "pointsize": "11pt",
        "extraclassoptions": "openany,oneside",
        "figure_align": "H",
        "fncychap": "",
        "makeindex": "",
        "printindex": "",
        "sphinxsetup": "hmargin=2.2cm, vmargin=2.4cm",
        "maketitle": r"\cover",
        "tableofcontents": r"\contentsandpreface",
        "fvset": r"\fvset{fontsize=\small}",
        "preamble": Path(__file__).with_name("preamble.tex").read_text(encoding="utf-8"),
    } | config.latex_elements
    config.latex_elements["preamble"] += rf"\newcommand{{\bookversion}}{{{__version__}}}"
    config.latex_domain_indices = False
    fonts = Path(matplotlib.get_data_path(), "fonts", "ttf")
    config.latex_additional_files = [str(font) for font in fonts.glob("DejaVuSansMono*.ttf")]


def _draw_cover(app: Sphinx) -> None:
    if app.builder.format == "latex":
        Path(app.outdir).mkdir(parents=True, exist_ok=True)
        for name, draw in (("whale", drawings.gray_whales), ("fish", drawings.yellowtail)):
            draw().savefig(Path(app.outdir, f"cover-{name}.pdf"), metadata={"CreationDate": None})


def _keep_the_preface_whole(app: Sphinx, page: str, source: list[str]) -> None:
    """Sections of the opening page would print as chapters, and shift every chapter's number."""
    if app.builder.format == "latex" and page == app.config.root_doc:
        source[0] = re.sub(r'"## ([^"\\]+)', r'"```{rubric} \1\\n```', source[0])


def _solutions_to_the_back(app: Sphinx, doctree: nodes.document, page: str) -> None:
    """Paper cannot fold, so each solution leaves only its page number under its exercise."""
    if app.builder.format != "latex" or not doctree.next_node(solution_node):
        return
    back = nodes.section("", nodes.title("", "Solutions to the exercises"), ids=["solutions"])
    counted = itertools.count(1)
    for chapter in list(doctree.findall(start_of_file))[::-1]:
        if not (solutions := list(chapter.findall(solution_node))):
            continue
        part = nodes.section("", app.env.titles[chapter["docname"]].deepcopy(), ids=[])
        for solution in solutions:
            title, *body = solution.children
            for link in solution.findall(nodes.reference):
                if "refid" in link:
                    link["refuri"] = f"%{chapter['docname']}#{link.attributes.pop('refid')}"
            label = f"solution-{next(counted)}"
            # Out of its box, because code cannot break across pages inside one.
            part += [nodes.rubric("", title.astext()), _tex(rf"\label{{{label}}}"), *body]
            solution.replace_self(_tex(rf"\solutionon{{{label}}}"))
        back.insert(1, part)
    last = [*doctree.findall(start_of_file)][-1]
    last.parent.append(back)


def _tex(code: str) -> nodes.raw:
    return nodes.raw("", code, format="latex")


def _allow_page_breaks(app: Sphinx, doctree: nodes.document, page: str) -> None:
    """A table cannot break across pages inside a box, nor without fixed widths."""
    if app.builder.format != "latex":
        return
    for box in list(doctree.findall(nodes.admonition)):
        if "dropdown" in box["classes"] and box.next_node(nodes.table):
            title, *body = box.children
            box.replace_self([nodes.rubric("", "", *title.children), *body])
    for table in doctree.findall(nodes.table):
        if isinstance(table.parent, nodes.section):
            table["classes"] = ["longtable", "colwidths-given"]
            rows = list(table.findall(nodes.row))
            for index, column in enumerate(table.findall(nodes.colspec)):
                cells = [row[index] for row in rows]
                longest = max(len(cell.astext()) for cell in cells)
                # Code is set in wider letters, and cannot be broken.
                code = [len(c.astext()) for cell in cells for c in cell.findall(nodes.literal)]
                column["colwidth"] = max(8 + min(60, longest), 2 * min(20, max(code, default=0)))
