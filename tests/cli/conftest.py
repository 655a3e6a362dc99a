import json

import pytest

from ogive.cli.main import run


class Command:
    def __init__(self, capsys):
        self._capsys = capsys

    def __call__(self, *words):
        status = run([str(word) for word in words])
        printed = self._capsys.readouterr()
        assert status == 0, printed.err
        return printed.out

    def json(self, *words):
        return json.loads(self(*words, "--json"), parse_constant=pytest.fail)

    def refusal(self, *words):
        assert run([str(word) for word in words]) == 2
        printed = self._capsys.readouterr()
        assert not printed.out
        assert printed.err.count("\n") == 1
        return printed.err


@pytest.fixture
def ogive_command(capsys):
    return Command(capsys)
