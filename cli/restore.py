"""Make a workspace from a backup, in a new or an empty folder."""

import argparse

from cli import backup
from cli.flags import chosen_folder

add_arguments = backup.add_arguments


def run(parsed: argparse.Namespace) -> None:
    from workspace.restore import restore

    root = chosen_folder(parsed)
    manifest = restore(parsed.file, root)
    backup.print_outcome(parsed, root, manifest, f"Restored {parsed.file} to {root}")
