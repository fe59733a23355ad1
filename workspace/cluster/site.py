"""What a server leaves in the workspace for its workers: the site's id and the code's version."""

from contextlib import suppress
from dataclasses import asdict, dataclass
from pathlib import Path
from typing import Self

from analytics.errors import InputError
from workspace import storage
from workspace.cluster.tickets import JOBS
from workspace.results import code_version

_FILE = Path(JOBS, "site.json")


@dataclass(frozen=True)
class Site:
    id: str
    code: str
    folder: str
    """As the server sees it. A copy of the workspace in another folder is another site."""

    @property
    def prefix(self) -> str:
        """Of every key in Redis, so that neither two sites nor two versions share one."""
        return f"alarmwise:{self.id}:{self.code[:16]}:"

    @classmethod
    def read(cls, root: Path) -> Self | None:
        try:
            return cls(**storage.read_json(root / _FILE))
        except FileNotFoundError:
            return None

    @classmethod
    def announce(cls, root: Path) -> Self:
        """The id outlasts a restart, so that the workers need none."""
        storage.private_folder(root / JOBS)
        site_id = storage.new_id()
        with suppress(InputError, TypeError):  # a damaged file is replaced
            if (before := cls.read(root)) and before.folder == str(root):
                site_id = before.id
        site = cls(site_id, code_version(), str(root))
        storage.write_json(root / _FILE, asdict(site))
        return site
