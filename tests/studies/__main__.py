from pathlib import Path

from long_runs import run_folder

run_folder(Path(__file__).parent)
