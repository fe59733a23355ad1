"""Files on their way in: they arrive in chunks and wait here until they are imported."""

import shutil
from pathlib import Path
from typing import IO

from analytics.errors import InputError
from analytics.readers import limits
from workspace import storage

_LONGEST_NAME = 200
_ANY_ID = "[0-9a-f]" * 16


class Uploads:
    def __init__(self, folder: Path) -> None:
        self._folder = folder
        folder.mkdir(exist_ok=True)
        storage.sweep(folder, _ANY_ID)

    def begin(self, name: str, size_bytes: int) -> str:
        """The name is only ever shown; the file is stored under the id that this returns."""
        name = "".join(filter(str.isprintable, name))[-_LONGEST_NAME:] or "file"
        limits.FILE_SIZE.check(size_bytes, name)
        if storage.is_disk_full(self._folder):
            raise storage.DiskFullError
        if size_bytes > shutil.disk_usage(self._folder).free:
            raise InputError(f"The workspace's disk has no room for {name}.")
        storage.sweep(self._folder, _ANY_ID)  # previews that nobody came back to
        upload_id = storage.new_id()
        with storage.new_folder(self._folder / upload_id) as folder:
            storage.write_json(folder / "upload.json", {"name": name, "size_bytes": size_bytes})
            (folder / "content").touch()
        return upload_id

    def append(self, upload_id: str, offset: int, length: int, chunk: IO[bytes]) -> None:
        path, name, size_bytes = self._find(upload_id)
        if offset != path.stat().st_size or offset + length > size_bytes:
            raise InputError(f"A part of {name} arrived out of order. Drop the file again.")
        try:
            with path.open("ab") as file:
                shutil.copyfileobj(chunk, file)
        except OSError:
            self.discard(upload_id)
            raise

    def finished(self, upload_id: str) -> tuple[Path, str]:
        path, name, size_bytes = self._find(upload_id)
        if path.stat().st_size != size_bytes:
            raise InputError(f"{name} did not arrive whole. Drop the file again.")
        return path, name

    def folder(self, upload_id: str) -> Path:
        """For whatever is to go when the upload goes."""
        return self._find(upload_id)[0].parent

    def discard(self, upload_id: str) -> None:
        if storage.is_id(upload_id):
            shutil.rmtree(self._folder / upload_id, ignore_errors=True)

    def _find(self, upload_id: str) -> tuple[Path, str, int]:
        if not storage.is_id(upload_id) or not (self._folder / upload_id).is_dir():
            raise InputError("That upload is no longer here. Drop the file again.")
        try:
            record = storage.read_json(self._folder / upload_id / "upload.json")
        except (FileNotFoundError, storage.DamageError):
            raise InputError("That upload is no longer whole. Drop the file again.") from None
        return self._folder / upload_id / "content", record["name"], record["size_bytes"]
