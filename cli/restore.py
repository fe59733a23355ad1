"""Make a workspace from a backup, in a new or an empty folder."""

import argparse

from cli import backup

add_arguments = backup.add_arguments


def run(parsed: argparse.Namespace) -> None:
    from workspace.folder import default_folder
    from workspace.restore import restore

    root = parsed.workspace or default_folder()
    manifest = restore(parsed.file, root)
    backup.print_outcome(parsed, root, manifest, f"Restored {parsed.file} to {root}")
