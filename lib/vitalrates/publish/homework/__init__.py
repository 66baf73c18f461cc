"""A course of homework for nbgrader, which does all the releasing and marking.

``sheets`` has one file for each class. ``notebook`` lays a sheet out in nbgrader's cells, and
``course`` writes the folder. None of them needs nbgrader or Sphinx.
"""
