"""What is wrong with a dataset's files, and what to do about it."""

from dataclasses import dataclass

from analytics.wording import listed, quoted
from workspace.part_files import BadFileError, PartFiles
from workspace.storage import DamageError

_RESTORE_OR_DELETE = "Restore the dataset's folder from a backup, or delete the dataset and"


@dataclass(frozen=True)
class Fault:
    message: str
    can_rebuild: bool = False

    @property
    def error(self) -> DamageError:
        return DamageError(self.message)


def of_record(dataset_id: str, file_name: str) -> Fault:
    file = f"datasets/{dataset_id}/{file_name}"
    return Fault(
        f"A dataset cannot be opened: {file} is damaged or missing. {_RESTORE_OR_DELETE} import its"
        " exports again.",
    )


def of_part(name: str, simulated: bool, files: PartFiles, bad: BadFileError) -> Fault:
    """This reads the exports, since the cure depends on whether they are sound."""
    folder = f"datasets/{files.folder.parent.name}/{files.folder.name}"
    exports = {f"export-{n}": own["name"] for n, own in enumerate(files.facts.get("exports", ()))}
    file = f"{folder}/{bad.names[0]}"
    if original := exports.get(bad.names[0]):
        return Fault(
            f"{quoted(name)} keeps a copy of {original}, and that copy ({file}) is damaged or"
            " missing. Add the same file to the dataset again, which mends it, or restore"
            " the dataset's folder from a backup.",
        )
    can_rebuild = bool(exports) and all(map(files.is_sound, exports))
    if can_rebuild:
        cure = "Its exports are sound, and Read again on the Data page rebuilds it from them."
    elif simulated:
        cure = "Delete the dataset and add it anew."
    else:
        cure = f"{_RESTORE_OR_DELETE} import its exports again."
    what = f"in {folder}, one of {listed([*bad.names])}" if bad.names[1:] else file
    message = f"{quoted(name)} cannot be read: {what} is damaged or missing. {cure}"
    return Fault(message, can_rebuild)
