import pytest
from bs4 import BeautifulSoup
from markdown_it import MarkdownIt

from vitalrates.checks import Cell, PrintedTable
from vitalrates.display import Table, beside_printed
from vitalrates.display.markup import literal_markdown

HOSTILE = ["<script>alert(1)</script>", "$x$ and \\(y\\)", "=1+1", "**bold** [a](b)", "````"]


@pytest.mark.parametrize("text", HOSTILE)
def test_literal_text_stays_text(text):
    cell = BeautifulSoup(Table(["name"], [[text]], literal=True).html(), "html.parser").td
    assert cell.text == text
    assert {tag.name for tag in cell.find_all()} <= {"span"}
    assert not any("$" in part and len(part) > 1 for part in cell.strings)
    rendered = BeautifulSoup(MarkdownIt().render(literal_markdown(text)), "html.parser").p
    assert list(rendered.children) == [text]


def test_markup_and_numbers():
    table = Table(["$a<b$", "**b**"], [[-0.123456, 27497.2], [2008, "[`x`](y.ipynb)"]])
    assert table.rows[0] == ["−0.1235", "27,497"]
    assert "<mi>a</mi><mo>&lt;</mo><mi>b</mi></math>" in table.html()
    assert '<a href="y.ipynb"><code>x</code></a>' in table.html()
    with pytest.raises(ValueError, match="row 1 has 1 cells for 2 headers"):
        Table(["a", "b"], [[1]])


def test_a_printed_table_shows_ours_where_it_does_not_match():
    cells = [Cell("1", "a", ".50", 0.5), Cell("1", "b", "6.6", 6.67), Cell("2", "b", ".745", 0.735)]
    table = beside_printed(PrintedTable("Table 9", "Rates.", "", "z", lambda: cells))
    rows = [[text.replace("\N{NO-BREAK SPACE}", " ") for text in row] for row in table.rows]
    assert rows == [["1", ".50 ✓", "6.6 ≈ 6.7"], ["2", "", "**.745 → .735**"]]
    assert "1 of 3 cells recompute as printed" in table.caption
