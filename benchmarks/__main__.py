"""Runs the benchmarks named, or all, each in a process of its own. Exits 1 if any of them fails."""

import argparse
import subprocess
import sys

from benchmarks.processes import PROJECT

_COSTS = (
    "reading", "plan", "reports", "pages", "alarm_database", "floods", "filters", "segments",
    "faults", "site_limits", "site_load",
)  # fmt: skip
_ACCURACY = sorted(path.stem for path in (PROJECT / "benchmarks").glob("*_accuracy.py"))
NAMES = (*_COSTS, *_ACCURACY)


def main() -> int:
    parser = argparse.ArgumentParser("python -m benchmarks", description=__doc__)
    parser.add_argument("names", nargs="*", metavar="NAME", help=", ".join(NAMES))
    names, failed = parser.parse_args().names or NAMES, []
    for name in set(names) - set(NAMES):
        parser.error(f"there is no benchmark '{name}'")
    for name in names:
        print(f"\n== {name}", flush=True)
        if subprocess.call([sys.executable, "-m", f"benchmarks.{name}"], cwd=PROJECT):
            failed.append(name)
    if failed:
        print(f"\nFailed: {', '.join(failed)}")
    return int(bool(failed))


if __name__ == "__main__":
    sys.exit(main())
