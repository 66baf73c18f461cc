"""Tests that need something from outside the project skip without it, except in CI."""

import os

import pytest


def missing(what):
    if os.environ.get("CI"):
        pytest.fail(f"this test needs {what}")
    pytest.skip(f"needs {what}")
