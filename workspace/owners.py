"""Which plant a dataset belongs to.

It is a file of its own in the dataset's folder: a job can write it, and one rename moves the
dataset with all that is saved under its id.
"""

from pathlib import Path

from workspace import storage

FIRST, DEMO = "first", "demo"
"""The ids of the two plants that format 1 had. Any other plant has a random one."""
FILE = "plant.json"


def is_plant_id(text: object) -> bool:
    return text in (FIRST, DEMO) or storage.is_id(text)


def write_owner(folder: Path, plant_id: str) -> None:
    storage.write_json(folder / FILE, {"plant": plant_id})


def read_owner(folder: Path, simulated: bool, is_format_1: bool) -> str | None:
    """None if the file is damaged, or missing: a guess would show the data to another plant.

    Simulated data is the demo's, and real data of format 1 the first plant's until it is moved.
    """
    if simulated:
        return DEMO
    try:
        plant_id = storage.read_json(folder / FILE).get("plant")
    except FileNotFoundError:
        return FIRST if is_format_1 else None
    except storage.DamageError:
        return None
    return str(plant_id) if plant_id != DEMO and is_plant_id(plant_id) else None
