"""Which alarms have which problem, and how badly."""

from analytics.demo.crude_unit import INSTRUMENTS
from analytics.demo.truth import RedundantPair

# Hours a day for which the process runs so near the limit that noise crosses it.
CHATTERING = {
    "FIC110.PVLO": 3.6,
    "PI220.PVLO": 2.4,
    "LI311.PVHI": 1.6,
    "LIC115.PVHI": 1.1,
    "PI421.PVLO": 0.8,
    "FIC326.PVLO": 0.6,
    "LI418.PVHI": 0.4,
}

# Spikes a day.
FLEETING = {
    "VI105.PVHI": 50,
    "PI328.PVLO": 32,
    "VI224.PVHI": 20,
    "AI428.PVHI": 12,
    "AI230.PVHI": 6,
}

# From when to when the alarm stands, as shares of the period. Past 1, it never returns.
STALE = {
    "FI229.PVLO": (0.04, 1.1),
    "PDI108.PVHI": (0.30, 0.72),
    "LI132.PVHI": (0.12, 0.34),
    "FI120.PVLO": (0.48, 0.74),
    "AI331.PVLO": (0.44, 0.68),
    "PDI427.PVHI": (0.56, 1.1),
}

# The loop's period in seconds, and the hours a day for which it cycles.
OSCILLATING = {
    "FIC133.PVHI": (260, 4.0),
    "LIC315.PVHI": (720, 8.0),
    "PIC228.PVHI": (340, 2.5),
    "FIC429.PVLO": (480, 2.5),
}

# It stands still while the feed rate moves its flow, and no alarm comes.
STUCK_VALVE = "FV107"

REDUNDANT = tuple(
    RedundantPair(f"{second.follows}.PV{side}", f"{second.tag}.PV{side}", second.lag_s)
    for second in INSTRUMENTS.values()
    if second.follows
    for side in second.alarms.split()
)

# Each cause's alarms in their usual order. A trip brings its pre-alarm with it.
FLOOD_CAUSES = {
    "Charge pump trip": """
        II104.PVLO PI103.PVLO FIC107.PVLL PI102.PVHI PDI112.PVLO PIC113.PVLO PI121.PVLL PI122.PVLO
        II123.PVLO FI124.PVLO FI117.PVLO TI109.PVHI LIC126.PVLO FI128.PVLO PI127.PVLO TI114.PVHI
        TI125.PVHI TI129.PVLO
    """,
    "Fuel gas pressure loss": """
        PI213.PVLO PIC214.PVLL FIC215.PVLO PI216.PVLO AI218.PVHI TI210.PVLO FI221.PVLO SI223.PVLO
        II225.PVLO TI209.PVLO TI204.PVLO TI205.PVLO TI206.PVLO TIC207.PVLO PI208.PVLO TI211.PVLO
        TI212.PVLO TI226.PVLO TI222.PVLO
    """,
    "Reflux pump trip": """
        II305.PVLO PI304.PVLO FIC303.PVLL PDI322.PVLO TIC302.PVHI TI332.PVHI LIC306.PVHH PIC301.PVHI
        FIC312.PVHI TI314.PVHI FIC316.PVLO TI317.PVHI LIC318.PVLO FIC319.PVLO FIC320.PVHI TI321.PVHI
        AI313.PVHI FI309.PVHI
    """,
    "Condenser cooling loss": """
        TI307.PVHI PI308.PVHI FI309.PVHI PIC301.PVHH FI310.PVHI PI324.PVHI LIC306.PVLL FIC312.PVLO
        PI304.PVLO FIC303.PVLO TI332.PVHI TIC302.PVHI TI323.PVHI LIC325.PVHI FI327.PVHI LIC318.PVHI
        FIC319.PVHI AI313.PVLO
    """,
    "Boiler feedwater loss": """
        II402.PVLO PI401.PVLL FIC403.PVLO TI408.PVHI LIC404.PVLL LIC414.PVHI FIC409.PVLO AI410.PVHI
        FI406.PVLO PI405.PVLO PIC411.PVLO TI407.PVLO FI420.PVLO SI419.PVLO PIC412.PVLO PIC413.PVLO
        PI415.PVLO FI417.PVLO
    """,
}
