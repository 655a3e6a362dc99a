"""Which files the open project is made from, so that nothing is written over them."""

from contextlib import suppress
from pathlib import Path

from ogive.formats.atomic import check_output, same_file
from ogive.gui.document import Document


def check_destination(document: Document, path: Path, is_project: bool) -> None:
    """Only the project itself may be written to the project's file."""
    from ogive.project.simulation.binding import code_files  # slow to import, so not at start-up

    project, own = document.committed, document.path
    sources = list(document.data_files)
    if own and not is_project:
        sources.append(own)
    # A model may read the project's file, which must still be saved.
    sources += [Path(name) for name in code_files(project) if not (own and same_file(name, own))]
    for origin in filter(None, (dataset.origin for dataset in project.datasets)):
        if origin.content is None:
            sources.append(Path(origin.path))
        elif _holds(path, origin.content.data):  # a saved project has its data, but not their path
            sources.append(path)
    check_output(path, sources)


def _holds(path: Path, content: memoryview) -> bool:
    with suppress(OSError):
        return (
            path.is_file() and path.stat().st_size == len(content) and path.read_bytes() == content
        )
    return False
