"""Recommendations under the site's policy, each replayed with its gain and its price."""

from analytics.plan.plans import Plan, make_plan
from analytics.plan.policy import Policy
from analytics.plan.recommendation import Recommendation

__all__ = ["Plan", "Policy", "Recommendation", "make_plan"]
