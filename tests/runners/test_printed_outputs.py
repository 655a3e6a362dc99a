import sys

import numpy as np
import pytest

from ogive import OgiveError
from ogive.core.posterior.model import Posterior
from ogive.core.simulation.inputs import Inputs, World
from ogive.runners.command import Command

LINE = '{"durée": 2.5}\r\n'


def outputs_from(printed, folder):
    program = f"import sys; sys.stdout.buffer.write({printed!r})"
    command = Command.of([sys.executable, "-S", "-c", program], 0, str(folder))
    rng = np.random.default_rng(1)
    return command(Inputs(World(Posterior(100, {}, {}), []), {}, rng), rng)


@pytest.mark.parametrize(
    "printed",
    [
        LINE.encode("utf-8-sig"),
        LINE.encode("utf-16"),
        LINE.encode("cp1252"),
        f"50%\r100%\r{LINE}".encode(),
        '{"started": 1}\n{\n  "durée": 2.5\n}\n'.encode(),
    ],
)
def test_outputs_are_read_as_programs_print_them(printed, tmp_path):
    assert outputs_from(printed, tmp_path) == {"durée": 2.5}


def test_silence_is_named(tmp_path):
    with pytest.raises(OgiveError, match="printed nothing"):
        outputs_from(b"\n", tmp_path)
