"""Makes a workspace from a backup, whole or not at all."""

import json
import re
import shutil
import zipfile
import zlib
from contextlib import suppress
from dataclasses import replace
from pathlib import Path

from analytics.errors import InputError
from analytics.wording import quoted
from workspace import storage
from workspace.backup import MANIFEST, Entry, Manifest
from workspace.datasets import Datasets
from workspace.folder import DATASETS, MARKER, check_records, is_workspace

# No separator, drive or stream of any system, no dot at either end, and no device of Windows.
_PART = r"(?!\.|(?i:con|prn|aux|nul|com\d|lpt\d)(?![^./]))[^\x00-\x1f/\\:]+(?<![. ])"
_NAME = re.compile(rf"{re.escape(MARKER)}|{_PART}\.sqlite|{DATASETS}/[0-9a-f]{{16}}(/{_PART})+")
_LARGEST_MANIFEST_BYTES = 2**27
_DAMAGE = (zipfile.BadZipFile, zlib.error, EOFError, KeyError, ValueError, TypeError)
_ODD_ZIP = (AttributeError, NotImplementedError, RuntimeError)


def restore(backup: Path, root: Path) -> Manifest:
    """What was damaged before it was backed up is restored too, and named in the manifest."""
    try:
        if root.exists() and any(root.iterdir()):
            raise InputError(f"{root} is not empty. Restore into a new or an empty folder.")
        with zipfile.ZipFile(backup) as archive:
            manifest = _manifest(archive, backup)
            _fill(root, archive, manifest)
        return replace(manifest, damage=_damage(root))
    except InputError:
        raise
    except (*_DAMAGE, *_ODD_ZIP):
        raise InputError(
            f"{backup} is damaged, or is not a backup of Alarmwise. Nothing was restored."
        ) from None
    except OSError as error:
        raise InputError(f"{backup} cannot be restored to {root}: {error.strerror}.") from None


def _damage(root: Path) -> list[str]:
    datasets, found = Datasets(root / DATASETS), []
    try:
        check_records(root)
    except storage.DamageError as error:
        found.append(str(error))
    folders = sorted((root / DATASETS).iterdir())
    return [*found, *(message for own in folders for message in datasets.damage(own.name))]


def _manifest(archive: zipfile.ZipFile, backup: Path) -> Manifest:
    with archive.open(MANIFEST) as file:
        content = json.loads(file.read(_LARGEST_MANIFEST_BYTES))
    storage.check_format(content["format"], str(backup))
    files = {name: Entry(**entry) for name, entry in content["files"].items()}
    for name in files:
        if not _NAME.fullmatch(name):
            raise InputError(
                f"{backup} names {quoted(name)}, which has no place in a workspace."
                " Nothing was restored."
            )
    stored = {item.filename: item.file_size for item in archive.infolist()}
    del stored[MANIFEST]
    if MARKER not in files or stored != {name: entry.size_bytes for name, entry in files.items()}:
        raise zipfile.BadZipFile
    return Manifest(str(content["created"]), files)


def _fill(root: Path, archive: zipfile.ZipFile, manifest: Manifest) -> None:
    """Within the folder, which may be a mount point. Its marker comes last."""
    existed, draft = root.exists(), storage.unfinished_beside(root / MARKER)
    root.mkdir(mode=0o700, parents=True, exist_ok=True)
    try:
        if manifest.size_bytes > shutil.disk_usage(root).free:
            raise InputError(f"The disk of {root} has no room for the backup's content.")
        (draft / DATASETS).mkdir(mode=0o700, parents=True)
        for name, entry in manifest.files.items():
            (draft / name).parent.mkdir(parents=True, exist_ok=True)
            (draft / name).touch(0o600, exist_ok=False)
            with archive.open(name) as source, (draft / name).open("wb") as copy:
                shutil.copyfileobj(source, copy)
            if Entry.of(draft / name) != entry:
                raise zipfile.BadZipFile
        is_workspace(draft)  # refuses a newer one
        for path in sorted(draft.iterdir(), key=lambda path: path.name == MARKER):
            storage.publish(path, root / path.name)
    finally:
        shutil.rmtree(draft, ignore_errors=True)
        if not existed:
            with suppress(OSError):  # it is not empty if all went well
                root.rmdir()
