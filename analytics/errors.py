"""The one error that users are meant to read."""

__all__ = ["InputError"]


class InputError(ValueError):
    """A file or a setting cannot be used. The message names the cause and what to do."""
