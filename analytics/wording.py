"""Numbers in words, spelled the same on pages, in reports and on the command line."""


def counted(number: int, noun: str, plural: str = "") -> str:
    return f"{number:,} {noun if number == 1 else plural or noun + 's'}"


def times(number: int) -> str:
    return {1: "once", 2: "twice"}.get(number, f"{number:,} times")


def percent(fraction: float) -> str:
    """One decimal, but never 0 or 100 for a share that is not."""
    if 0 < fraction < 0.0005:
        return "< 0.1 %"
    if 0.9995 <= fraction < 1:
        return "> 99.9 %"
    return f"{100 * fraction:.1f}".removesuffix(".0") + " %"


def duration(seconds: float) -> str:
    for unit_s, from_s, unit in ((86_400, 172_800, "days"), (3600, 7200, "h"), (60, 121, "min")):
        if seconds >= from_s:
            return f"{seconds / unit_s:,.1f}".removesuffix(".0") + f" {unit}"
    return f"{round(seconds, 1 if seconds >= 1 else 3):g} s"


def quoted(text: str, longest: int = 60) -> str:
    """A user's text inside a message, on one line."""
    line = " ".join(text.split())
    return f"“{line if len(line) <= longest else line[:longest] + '…'}”"


def shortened(name: str, longest: int) -> str:
    """Cut in the middle, since long names tend to differ at their ends."""
    half = longest // 2
    return name if len(name) <= longest else f"{name[: longest - half - 1]}…{name[-half:]}"


def listed(items: list[str], most: int = 8) -> str:
    rest = len(items) - most
    return ", ".join(items[:most]) + (f" and {rest:,} more" if rest > 0 else "")


def with_unit(name: str, unit: str) -> str:
    return f"{name} ({unit})" if unit else name
