import numpy as np
import pytest

import ogive
from ogive.core.data.sample import make_sample
from ogive.core.posterior.belief import Belief
from ogive.core.posterior.subject import Subject
from ogive.views.posterior.curves import curves_view


def test_the_mean_of_a_few_skewed_values_is_estimated_near_their_own(examples):
    hours = ogive.read_table(examples / "aircondit.csv")["hours"]
    posterior = ogive.posterior({"hours": hours})
    subject = Subject("hours", posterior.curves["hours"], make_sample(hours), Belief("auto"))
    view = curves_view(posterior, subject, "hours")
    assert float(view.gist.value.split()[1]) == pytest.approx(np.mean(hours), rel=0.1)
    assert view.table[1][1] == view.gist.value.split()[1]
