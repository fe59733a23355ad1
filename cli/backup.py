"""Copy a workspace into one file, even while it is being served."""

import argparse
from pathlib import Path
from typing import TYPE_CHECKING

from analytics.errors import InputError
from cli.flags import add_workspace_argument, chosen_folder
from cli.output import add_json_argument, print_json, print_lines, tell

if TYPE_CHECKING:
    from workspace.backup import Manifest


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("file", type=Path, metavar="FILE", help="the backup, a ZIP file")
    add_workspace_argument(parser)
    add_json_argument(parser)


def run(parsed: argparse.Namespace) -> None:
    from workspace.backup import back_up

    root = chosen_folder(parsed)
    print_outcome(parsed, root, back_up(root, parsed.file), f"Backed up {root} to {parsed.file}")


def print_outcome(parsed: argparse.Namespace, root: Path, manifest: "Manifest", done: str) -> None:
    from analytics.wording import counted

    if parsed.json:
        print_json(
            {
                "file": str(parsed.file),
                "workspace": str(root),
                "created": manifest.created,
                "datasets": manifest.datasets,
                "files": len(manifest.files),
                "size_bytes": manifest.size_bytes,
                "damage": manifest.damage,
            }
        )
    elif not manifest.damage:
        datasets, size_mb = counted(manifest.datasets, "dataset"), manifest.size_bytes / 1e6
        print_lines(f"{done}: {datasets}, {size_mb:,.1f} MB, as of {manifest.created}.")
    if manifest.damage:
        for message in manifest.damage:
            tell(message)
        raise InputError(
            f"{parsed.file} holds damaged data, so keep your earlier backups. All that is not named"
            " above was copied and is sound."
        )
