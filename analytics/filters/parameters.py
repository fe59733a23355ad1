"""A design as the numbers to type into a control system."""

from dataclasses import dataclass

from analytics.filters.design import Design


@dataclass(frozen=True)
class Parameter:
    name: str
    value: float
    unit: str

    def __str__(self) -> str:
        return f"{self.name} {self.value:.12g} {self.unit}".rstrip()


def parameters_of(design: Design, unit: str = "") -> tuple[Parameter, ...]:
    """In seconds and in `unit`, the signal's own. Parts that are not used are left out."""
    used = design.filter
    output_unit = "score" if used.gives_score else unit
    rows = [(f"{design.side} limit", design.threshold, output_unit)]
    if used.kind == "exponential":
        rows.append(("time constant", used.time_constant_s, "s"))
    elif used.kind != "none":
        rows.append(("window", round(used.length * design.step_s, 6), "s"))
        rows.append(("sampled every", design.step_s, "s"))
    if used.kind == "generalized_median":
        rows.append(("samples dropped at each end", used.trim, ""))
    rows += [
        (f"weight {round(age * design.step_s, 6):g} s back", weight, "")
        for age, weight in enumerate(used.weights)
    ]
    rows += [
        (f"score at {knot:.12g} {unit}".rstrip(), score, "")
        for knot, score in zip(used.knots, used.scores, strict=True)
    ]
    extras = (
        ("deadband", design.deadband, output_unit),
        ("on-delay", design.on_delay_s, "s"),
        ("off-delay", design.off_delay_s, "s"),
    )
    rows += [row for row in extras if row[1]]
    return tuple(Parameter(*row) for row in rows)


def describe(design: Design, unit: str = "") -> str:
    """One line, such as "Median: high limit 63 %, window 10 s, sampled every 2 s"."""
    words = [str(row) for row in parameters_of(design, unit) if not row.name.startswith("score at")]
    if design.filter.gives_score:
        words.append(f"a table of {len(design.filter.knots)} scores")
    return f"{design.name}: {', '.join(words)}"
