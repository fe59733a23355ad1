"""Find floods, cluster them, and recognise the next one early."""

from analytics.floods.alignment import align_floods
from analytics.floods.clustering import link_floods
from analytics.floods.detection import find_floods
from analytics.floods.library import FloodLibrary
from analytics.floods.matching import match_by_minute, match_floods
from analytics.floods.patterns import find_patterns
from analytics.floods.rules import suggest_rules
from analytics.floods.settings import (
    ClusterSettings,
    DetectionSettings,
    MatchSettings,
    RuleSettings,
    SimilaritySettings,
)
from analytics.floods.similarity import compare_floods
from analytics.floods.suppression import SuppressionRule, replay_rules

__all__ = [
    "ClusterSettings",
    "DetectionSettings",
    "FloodLibrary",
    "MatchSettings",
    "RuleSettings",
    "SimilaritySettings",
    "SuppressionRule",
    "align_floods",
    "compare_floods",
    "find_floods",
    "find_patterns",
    "link_floods",
    "match_by_minute",
    "match_floods",
    "replay_rules",
    "suggest_rules",
]
