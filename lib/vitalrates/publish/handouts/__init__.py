"""Notebooks that stand alone, and the wheel that they install. Nothing here needs Sphinx."""
