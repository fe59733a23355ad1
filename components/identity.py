"""Who is making this request."""

import getpass


def current_user() -> str:
    """The name that histories record."""
    return getpass.getuser()
