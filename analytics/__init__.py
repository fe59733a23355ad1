"""The library: no Dash, no Flask, no stored state. Only what an `__all__` names is public."""
