"""Each kind of stored file is damaged in turn, in a workspace of either format."""

import errno
import json
import random
import re
import shutil
from contextlib import closing
from types import SimpleNamespace

import pytest

from analytics.errors import InputError
from analytics.progress import silent
from cli import main
from cli.serving import _furnish
from tests.compatibility import opening
from tests.compatibility.storing import upload
from usecases.importing import Selection, import_uploads
from usecases.rereading import Rereading, read_again
from workspace import backup, storage
from workspace.accounts import Accounts
from workspace.folder import Workspace, check_records
from workspace.jobs import Context
from workspace.results import MISSING, Results

CURE = re.compile("Restore|restore|Read again|Add the same file|Delete")
STORED = {"format 1": opening.FORMAT_1 / "everything", "format 2": opening.FORMAT_2 / "everything"}


def flip_a_bit(path, chance):
    content = bytearray(path.read_bytes())
    content[chance.randrange(len(content))] ^= 1 << chance.randrange(8)
    path.write_bytes(content)


def cut_short(path, chance):
    path.write_bytes((content := path.read_bytes())[: chance.randrange(1, len(content) - 1)])


HARMS = {
    "flipped": flip_a_bit,
    "cut short": cut_short,
    "emptied": lambda path, _: path.write_bytes(b""),
    "deleted": lambda path, _: path.unlink(),
}


@pytest.fixture(params=STORED)
def workspace(request, tmp_path):
    with opening.copy_of(STORED[request.param], tmp_path / "workspace") as workspace:
        yield workspace


def real_datasets(workspace):
    return [own for own in workspace.datasets.all() if not own.simulated]


def figures(root, dataset_id):
    """All of one dataset as a new server reads it, or why it cannot."""
    workspace = Workspace(root)
    try:
        with closing(workspace.results):
            dataset = workspace.datasets.get(dataset_id)
            for part in dataset.parts:
                workspace.datasets.check_exports(
                    dataset, part, workspace.datasets.exports(dataset, part)
                )
            return opening.dataset_content(workspace, dataset)
    except InputError as error:
        return str(error)


def one_of_each_kind(workspace):
    paths = (
        path
        for dataset in real_datasets(workspace)
        for path in sorted((workspace.root / "datasets" / dataset.id).rglob("*"))
        if path.is_file()
    )
    return {
        (p.parent.name[:3] * (p.suffix != ".json"), re.sub(r"\d+", "", p.name)): p for p in paths
    }


@pytest.mark.parametrize("harm", HARMS)
def test_a_datasets_file_gives_the_right_figures_or_its_name_and_cure(workspace, tmp_path, harm):
    root, chance, found = workspace.root, random.Random(harm), 0
    right = {own.id: figures(root, own.id) for own in real_datasets(workspace)}
    kinds = one_of_each_kind(workspace)
    for number, path in enumerate(kinds.values()):
        owner, sound = path.relative_to(root).parts[1], path.read_bytes()
        facts = workspace.datasets.get(owner).log
        HARMS[harm](path, chance)
        outcomes = {own: figures(root, own) for own in right}
        outcome = outcomes.pop(owner)
        assert outcomes == {own: right[own] for own in outcomes}, path
        told = backup.back_up(root, tmp_path / f"{number}.zip").damage
        is_unlisted = harm == "deleted" and "set-aside" in path.name and "files" not in facts
        if outcome != right[owner] and not is_unlisted:  # format 1 has no list of those files
            found += 1
            for message in (outcome, " ".join(told)):
                assert path.name in message and owner in message and CURE.search(message), path
        path.write_bytes(sound)
    assert found >= len(kinds) - 2 >= 6


@pytest.mark.parametrize("name", ["decisions.sqlite", "accounts.sqlite"])
def test_damaged_records_are_right_or_refused_with_the_way_to_restore(workspace, tmp_path, name):
    def rows():
        check_records(workspace.root)
        with workspace.records.transaction() as database:
            return [*database.iterdump(), Accounts(workspace.root).all()]

    Accounts(workspace.root).all()  # which gives a file of format 1 its checksums
    path, chance, refused = workspace.root / name, random.Random(name), 0
    right, sound = rows(), path.read_bytes()
    filled = [at for at, byte in enumerate(sound) if byte]
    for at in chance.sample(filled, 60):
        path.write_bytes(
            sound[:at] + bytes([sound[at] ^ 1 << chance.randrange(8)]) + sound[at + 1 :]
        )
        try:
            assert [own for own in rows() if "INSERT" in own] == [o for o in right if "INSERT" in o]
            assert rows()[-1] == right[-1]
        except InputError as error:
            assert name in str(error) and CURE.search(str(error))
            refused += 1
    assert refused > 30

    for harm in ("cut short", "emptied"):
        path.write_bytes(sound)
        HARMS[harm](path, chance)
        with pytest.raises(InputError, match=f"{name} is .* `alarmwise restore`"):
            backup.back_up(workspace.root, tmp_path / "backup.zip")
        with pytest.raises(InputError, match=f"{name} is .* `alarmwise restore`"):
            Workspace(workspace.root), Accounts(workspace.root).all()


def test_lost_decisions_do_not_pass_for_none(workspace):
    (workspace.root / "decisions.sqlite").unlink()
    with pytest.raises(InputError, match=r"decisions\.sqlite is missing"):
        Workspace(workspace.root)


def with_exports(workspace):
    dataset = next(own for own in real_datasets(workspace) if len(own.parts) == 2)
    return dataset, workspace.datasets.folder(dataset, "log")


def test_sound_exports_rebuild_a_damaged_log(workspace):
    dataset, folder = with_exports(workspace)
    flip_a_bit(folder / "occurrences.parquet", random.Random(1))
    [fault] = workspace.datasets.faults(dataset.id)["log"]
    assert fault.can_rebuild and "Read again" in fault.message
    read_again(Context(workspace, silent), Rereading(dataset.id, "log", dataset.log["content"]))
    assert workspace.datasets.damage(dataset.id) == []
    assert workspace.datasets.get(dataset.id).log["activations"] == dataset.log["activations"]
    assert workspace.datasets.journal(dataset.id).events().num_rows


def test_a_cut_export_is_never_read_and_the_same_file_mends_it(workspace, tmp_path):
    dataset, _ = with_exports(workspace)
    export, context = workspace.datasets.exports(dataset, "log")[0], Context(workspace, silent)
    original = shutil.copyfile(export.path, tmp_path / export.name)
    cut_short(export.path, random.Random(1))
    with pytest.raises(InputError, match=r"export-0.* Add the same file"):
        read_again(context, Rereading(dataset.id, "log", dataset.log["content"]))
    selection = Selection((upload(workspace, original),), export.options)
    import_uploads(context, [selection], "", dataset.id)
    assert workspace.datasets.damage(dataset.id) == []
    assert workspace.datasets.get(dataset.id).log["activations"] == dataset.log["activations"]


def test_a_dataset_that_cannot_be_listed_stops_no_import_and_can_be_deleted(workspace, tmp_path):
    dataset, folder = with_exports(workspace)
    export = workspace.datasets.exports(dataset, "log")[0]
    selection = Selection((upload(workspace, export.path),), export.options)
    record = folder.parent / "dataset.json"
    record.write_bytes(record.read_bytes().replace(b'"created"', b'"creatad"'))
    assert list(workspace.datasets.unlisted()) == [dataset.id]
    assert import_uploads(Context(workspace, silent), [selection], "New", None)[1]
    workspace.delete_dataset(dataset.id)
    assert not folder.parent.exists() and workspace.datasets.problems() == []


def test_backup_and_restore_exit_2_and_name_the_damage(workspace, tmp_path, capsys):
    cut_short(with_exports(workspace)[1] / "occurrences.parquet", random.Random(1))
    for command, root in (("backup", workspace.root), ("restore", tmp_path / "restored")):
        code = main([command, str(tmp_path / "b.zip"), "--workspace", str(root), "--json"])
        [message] = json.loads(capsys.readouterr().out)["damage"]
        assert code == 2 and "occurrences.parquet" in message


def test_a_damaged_cache_is_a_miss(tmp_path):
    with closing(Results(tmp_path)) as results:
        results.put("key", list(range(50_000)))
    for path in filter(lambda own: own.is_file(), (tmp_path / "cached-results").rglob("*")):
        cut_short(path, random.Random(1))
    with closing(Results(tmp_path)) as results:
        assert results.get("key") is MISSING


def test_on_a_full_disk_the_start_warns_and_a_dataset_can_be_deleted(
    workspace, monkeypatch, capsys
):
    def no_room(*_):
        raise OSError(errno.ENOSPC, "No space left on device")

    monkeypatch.setattr(shutil, "disk_usage", lambda _: SimpleNamespace(free=0))
    monkeypatch.setattr(storage, "write_bytes", no_room)
    again = Workspace(workspace.root)
    with closing(again.results):
        _furnish(again)
        assert "disk is full" in capsys.readouterr().err
        dataset, folder = with_exports(again)
        again.delete_dataset(dataset.id)
    assert not folder.parent.exists()
