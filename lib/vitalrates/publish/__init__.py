"""Turning the chapters into a site, a PDF and notebooks to hand out.

The modules here find the chapters, run them and start Jupyter Book. Each folder makes one thing:

``pages``
    What the site and the PDF share: each chapter and reference page as Sphinx reads it.
``site``
    The HTML, with its scripts and styles.
``page_python``
    Python in the reader's browser, for Run and for "Check a derivation".
``handouts``
    Notebooks that stand alone, and the wheel that they install. It needs no Sphinx.
``homework``
    A course for nbgrader, with a sheet for each class. It needs no Sphinx either.
``pdf``
    The printed book.
"""
