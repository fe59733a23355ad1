"""A simulated crude unit whose alarm problems are known."""

from analytics.demo.instruments import Instrument
from analytics.demo.limits import Limit
from analytics.demo.plant import DemoPlant, simulate_plant
from analytics.demo.truth import PlantedFlood, RedundantPair, Truth, Upset

__all__ = [
    "DemoPlant",
    "Instrument",
    "Limit",
    "PlantedFlood",
    "RedundantPair",
    "Truth",
    "Upset",
    "simulate_plant",
]
