"""Which plant a dataset belongs to.

It is a file of its own in the dataset's folder: a job can write it, and one rename moves the
dataset with all that is saved under its id.
"""

from pathlib import Path

from analytics.errors import InputError
from workspace import storage

FIRST, DEMO = "first", "demo"
"""The ids of the two plants that format 1 had. Any other plant has a random one."""
_FILE = "plant.json"


def is_plant_id(text: object) -> bool:
    return text in (FIRST, DEMO) or storage.is_id(text)


def write_owner(folder: Path, plant_id: str) -> None:
    storage.write_json(folder / _FILE, {"plant": plant_id})


def read_owner(folder: Path, simulated: bool) -> str:
    """Simulated data is the demo's. Real data with no such file is the first plant's."""
    if simulated:
        return DEMO
    try:
        plant_id = storage.read_json(folder / _FILE).get("plant")
    except FileNotFoundError:
        return FIRST
    if plant_id == DEMO or not is_plant_id(plant_id):
        raise InputError(f"{folder / _FILE} is damaged. Restore it from a backup.")
    return str(plant_id)
