"""Add, list, change and remove the accounts of a site server."""

import argparse
import getpass
import io
import sys
from typing import TYPE_CHECKING

from analytics.errors import InputError
from cli.flags import add_workspace_argument, chosen_folder
from cli.output import add_json_argument, print_json, print_table, tell

if TYPE_CHECKING:
    from workspace.accounts import Accounts

_ROLES = ("viewer", "engineer", "administrator")
_ORDERS = {
    "add": "add an account; the password comes from a prompt or standard input",
    "list": "list the accounts with their roles and plants",
    "role": "change an account's role",
    "plants": "say which plants an account sees",
    "password": "set a new password, which ends the account's sessions",
    "remove": "remove an account, which ends its sessions",
}


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add_workspace_argument(parser)
    orders = parser.add_subparsers(required=True, dest="order", metavar="ORDER")
    for word, about in _ORDERS.items():
        order = orders.add_parser(word, help=about, description=about, allow_abbrev=False)
        if word == "list":
            add_json_argument(order)
        else:
            order.add_argument("name")
        if word == "add":
            order.add_argument("--role", choices=_ROLES, default="viewer", help="default: viewer")
        if word == "role":
            order.add_argument("role", choices=_ROLES)
        if word == "add":
            _add_plant_argument(order)
        if word == "remove":
            about = "remove even the last account, so that the next start needs no login"
            order.add_argument("--open-to-all", action="store_true", help=about)
        if word == "plants":
            choice = order.add_mutually_exclusive_group(required=True)
            _add_plant_argument(choice)
            choice.add_argument("--all", action="store_true", help="every plant, future ones too")
        add_workspace_argument(order, argparse.SUPPRESS)


def _add_plant_argument(parser: "argparse._ActionsContainer") -> None:
    about = "the account sees only this plant; may be repeated"
    parser.add_argument("--plant", action="append", metavar="NAME", help=about)


def run(parsed: argparse.Namespace) -> None:
    from workspace.accounts import Accounts, Role
    from workspace.folder import Workspace, is_workspace

    folder = chosen_folder(parsed)
    if parsed.order != "add" and not is_workspace(folder):
        raise InputError(f"There is no workspace in {folder}. Name it with --workspace.")
    workspace = Workspace(folder)
    workspace.results.close()
    accounts = Accounts(workspace.root)
    names = getattr(parsed, "plant", None)
    plants = names and [workspace.plants.named(name).id for name in names]
    if parsed.order == "list":
        _list(accounts, {plant.id: plant.label for plant in workspace.plants.all()}, parsed.json)
    elif parsed.order == "add":
        accounts.check_new_name(parsed.name)
        accounts.add(parsed.name, Role.of(parsed.role), _password(), plants)
        tell(f"Added {parsed.name} as {parsed.role} in {workspace.root}.")
        if len(accounts.all()) == 1:
            tell("From its next start, the server of this workspace asks everyone to log in.")
    elif parsed.order == "role":
        accounts.set_role(parsed.name, Role.of(parsed.role))
        tell(f"The role of {parsed.name} is now {parsed.role}.")
        if all(account.role is not Role.ADMINISTRATOR for account in accounts.all()):
            tell("No account is an administrator. Everyone must still log in.")
    elif parsed.order == "plants":
        accounts.set_plants(parsed.name, plants)
        tell(f"{parsed.name} now sees {'only ' + ', '.join(names) if names else 'every plant'}.")
    elif parsed.order == "password":
        accounts.set_password(accounts.named(parsed.name).name, _password())
        tell(f"Changed the password of {parsed.name}, and ended the account's sessions.")
    else:
        accounts.remove(parsed.name, parsed.open_to_all)
        tell(f"Removed {parsed.name}, and ended the account's sessions.")
        if not accounts.all():
            tell("From its next start, the server of this workspace asks nobody to log in.")


def _list(accounts: "Accounts", labels: dict[str, str], as_json: bool) -> None:
    def seen(ids: frozenset[str] | None) -> list[str] | None:
        return None if ids is None else [label for own, label in labels.items() if own in ids]

    rows = [(account.name, account.role.word, seen(account.plants)) for account in accounts.all()]
    if as_json:
        keys = "name", "role", "plants"
        print_json({"accounts": [dict(zip(keys, row, strict=True)) for row in rows]})
    elif rows:
        cells = [(*row, "all" if own is None else ", ".join(own) or "none") for *row, own in rows]
        print_table([("Name", "Role", "Plants"), *cells], most=len(rows))
    else:
        tell("There are no accounts. Add one with: alarmwise users add NAME --role administrator")


def _password() -> str:
    """Never from an argument, which other users and the shell's history can see."""
    try:
        if not sys.stdin.isatty():
            if isinstance(sys.stdin, io.TextIOWrapper):  # as the browser will send it
                sys.stdin.reconfigure(encoding="utf-8-sig", errors="strict")
            return sys.stdin.readline().rstrip("\r\n")
        password = getpass.getpass("Password: ")
        if getpass.getpass("Once more: ") != password:
            raise InputError("The two passwords differ. Nothing was changed.")
    except (EOFError, UnicodeError):
        raise InputError("No password in UTF-8 could be read. Nothing was changed.") from None
    return password
