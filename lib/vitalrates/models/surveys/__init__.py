r"""The model of :mod:`~vitalrates.models.logistic`, fitted to surveys.

Unless `start` and `process_sd` say otherwise, the stock is at capacity at the start of the first
year, and follows the model exactly. **A survey in a whole year counts the stock at the start of
that year**, before any of its kill or births. So the last that can be used is at the start of the
year after the last kill; for a later one, add years with a kill of 0. An estimate :math:`I_t` is
lognormal, with the model as its median:

.. math::

    \ln I_t = \ln (q N_t) + \varepsilon_t,
    \qquad \operatorname{Var} \varepsilon_t
    = \ln(1 + \mathrm{CV}_t^2) + \ln(1 + \mathrm{CV}_\mathrm{extra}^2).

The errors are independent. The scale :math:`q` is 1 unless the series is relative. An unknown scale
or CV is estimated for each trajectory. A stock must outlast all the kills.

For Fox's model, use a tiny `z` such as 0.001. His :math:`r` is then ``r * z``.
"""

from vitalrates.models.surveys._fit import fit, profile_intervals
from vitalrates.models.surveys._likelihood import Survey
from vitalrates.models.surveys._posterior import posterior
from vitalrates.models.surveys._results import Fit, Intervals, Posterior

__all__ = ["Fit", "Intervals", "Posterior", "Survey", "fit", "posterior", "profile_intervals"]
