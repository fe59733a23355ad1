"""These names now live in `analytics.plan.from_design`."""

from analytics.plan.from_design import added_design as added_design
from analytics.plan.from_design import fitting_alarm as fitting_alarm
from analytics.plan.from_design import objections_to as objections_to
from analytics.plan.from_design import side_of as side_of
