"""Bringing back what a step replaced."""

from analytics.errors import InputError
from usecases.designs import keeping_accepted
from workspace.plant import Plant
from workspace.undo_steps import UndoStep


def history(plant: Plant) -> list[UndoStep]:
    """Newest first. The steps of a dataset that was moved to another plant are left out."""
    own = {"", *(dataset.id for dataset in plant.datasets())}
    return [step for step in plant.saved.undo_steps() if step.dataset in own]


def undo(plant: Plant, step_id: str, who: str, anyway: bool = False) -> UndoStep:
    """Take a step back. That is a step too, which is returned, so nothing is lost by it.

    Raises `NewerWorkError` where it would overwrite something newer, unless `anyway`.
    """
    step = next((own for own in history(plant) if own.id == step_id), None)
    if step is None:
        raise InputError("That step is no longer in this plant's undo history.")
    with plant.saved.undoable(step.words, who) as undoing, keeping_accepted(plant, step.dataset):
        undoing.turns = step.turns + 1
        plant.saved.take_back(step.id, anyway)
    return undoing
