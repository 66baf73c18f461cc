"""The first cell of a test's kernel: has each output rendered for the site, print and JupyterLab.

That stands for three runs if the chapter asks for its target only while it renders an output.
"""


def _render_for_every_target():
    import os

    from IPython import get_ipython

    formatter = get_ipython().display_formatter
    render, look_up = formatter.format, type(os.environ).__getitem__
    rendering, asked_early = [], []

    def watched(environment, name):
        if name != "VITALRATES_TARGET":
            return look_up(environment, name)
        if not rendering:
            asked_early.append(True)
        return rendering[-1] if rendering else look_up(environment, name)

    def render_each(output, **options):
        forms = {}
        for target in ("site", "print", "live"):
            rendering.append(target)
            forms[target] = render(output, **options)
            rendering.pop()
        data, metadata = forms["site"]
        return data, metadata | {"forms": forms}

    formatter.format, type(os.environ).__getitem__ = render_each, watched
    return asked_early


_asked_early = _render_for_every_target()
