"""Recommendations under the site's policy, each replayed with its gain and its price."""

from analytics.plan.plans import Plan, make_plan
from analytics.plan.policy import Policy
from analytics.plan.recommendation import Decision, Recommendation
from analytics.plan.whole_plan import make_whole_plan

__all__ = ["Decision", "Plan", "Policy", "Recommendation", "make_plan", "make_whole_plan"]
