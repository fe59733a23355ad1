"""Make a workspace from a backup, in a new or an empty folder."""

import argparse

from cli.backup import add_arguments, print_outcome

__all__ = ["add_arguments", "run"]


def run(parsed: argparse.Namespace) -> None:
    from workspace.folder import default_folder
    from workspace.restore import restore

    root = parsed.workspace or default_folder()
    print_outcome(parsed, root, restore(parsed.file, root), f"Restored {parsed.file} to {root}")
