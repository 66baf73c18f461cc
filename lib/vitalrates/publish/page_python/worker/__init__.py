"""The Python that runs in the reader's browser, where there is no NumPy and no Sphinx."""
