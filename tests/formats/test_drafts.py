import os
import subprocess
import sys

from ogive.formats.atomic import replacing

WRITER = """
import sys
from ogive.formats.atomic import replacing
with replacing(sys.argv[1]) as stream:
    stream.write(b"half")
    stream.flush()
    print(flush=True)
    input()
"""


def write(path):
    with replacing(path) as stream:
        stream.write(b"whole")


def test_a_draft_is_cleared_only_once_its_writer_is_dead(tmp_path):
    command = [sys.executable, "-c", WRITER, tmp_path / "slow.csv"]
    with subprocess.Popen(command, stdin=subprocess.PIPE, stdout=subprocess.PIPE) as writer:
        writer.stdout.readline()
        (draft,) = tmp_path.iterdir()
        os.utime(draft, (0, 0))
        write(tmp_path / "slow.csv")
        assert draft.exists()
        writer.kill()
    write(tmp_path / "other.csv")
    assert sorted(path.name for path in tmp_path.iterdir()) == ["other.csv", "slow.csv"]


def test_unmarked_drafts_go_only_if_old_and_of_the_same_file(tmp_path):
    names = ".a.csv.0123abcd.part", ".film.0123abcd.part", ".a.csv.4567abcd.part"
    old, foreign, recent = (tmp_path / name for name in names)
    for path in (old, foreign, recent):
        path.write_bytes(b"half")
    for path in (old, foreign):
        os.utime(path, (0, 0))
    write(tmp_path / "a.csv")
    assert (old.exists(), foreign.exists(), recent.exists()) == (False, True, True)
