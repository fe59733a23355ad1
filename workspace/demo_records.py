"""The demo plant's alarm database. Like its data, the texts describe no real plant.

Every alarm has its settings. The crude unit's of high and medium priority are documented and
approved, and the rest are left to review.
"""

from dataclasses import replace

from analytics.alarm_log import Alarm
from analytics.demo import treating
from analytics.demo.crude_unit import INSTRUMENTS
from analytics.demo.limits import ALARMS, LIMITS
from analytics.rationalization import AlarmRecord
from analytics.rationalization.edits import RecordChange
from analytics.rationalization.records import APPROVED
from workspace.alarm_database import AlarmDatabase
from workspace.alarm_history import Signature

# By the tag's first letter and the side: cause, consequence and operator action.
_TEXTS = {
    ("A", "high"): (
        "Dosing or separation is upset",
        "Off-specification stream",
        "Take a sample, and correct the dosing or the air",
    ),
    ("A", "low"): (
        "Dosing or air supply has fallen off",
        "Off-specification stream",
        "Take a sample, and correct the dosing or the air",
    ),
    ("F", "high"): (
        "The control valve has failed open",
        "Equipment downstream is overloaded",
        "Put the loop in manual, and throttle the flow",
    ),
    ("F", "low"): (
        "The pump has stopped, or the line is blocked",
        "Equipment runs dry or overheats",
        "Check the pump and the valve, and start the spare",
    ),
    ("I", "high"): (
        "Overload or a short circuit",
        "The supply trips",
        "Reduce the load, and call the electrician",
    ),
    ("I", "low"): (
        "The drive has lost its load",
        "The flow stops",
        "Check the drive, and start the spare",
    ),
    ("L", "high"): (
        "More comes in than goes out",
        "Liquid is carried over",
        "Raise the outflow, or cut the feed",
    ),
    ("L", "low"): (
        "More goes out than comes in",
        "The pump loses suction",
        "Cut the outflow, and check the feed",
    ),
    ("P", "high"): (
        "The outlet is blocked, or cooling is lost",
        "The relief valve lifts",
        "Open the outlet, and cut the feed",
    ),
    ("P", "low"): (
        "The supply is lost, or the line leaks",
        "The flow stops",
        "Restore the supply, and look for a leak",
    ),
    ("S", "high"): ("The governor has failed", "The machine trips", "Take over the speed by hand"),
    ("S", "low"): (
        "The drive is losing power",
        "The flow falls",
        "Check the drive, and start the spare",
    ),
    ("T", "high"): (
        "Too much heat, or too little flow",
        "Coking or damage by heat",
        "Cut the heat, and restore the flow",
    ),
    ("T", "low"): (
        "Too little heat",
        "Off-specification product",
        "Raise the heat, or cut the feed",
    ),
    ("V", "high"): (
        "A worn bearing, or cavitation",
        "The machine is damaged",
        "Change to the spare, and call maintenance",
    ),
}
# The default matrix derives each alarm's own priority from these.
_URGENCY = {"high": ("Severe", 600.0), "medium": ("Major", 900.0)}


def fill_database(database: AlarmDatabase) -> None:
    """Add the records that it lacks. What people have entered stays."""
    catalogue = database.catalogue()
    records = (*map(_record, ALARMS.values()), *map(_treating_record, treating.ALARMS.values()))
    new = (record for record in records if not catalogue.find(record.name))
    signature = Signature("Alarmwise", "The simulated plant's records")
    database.apply([RecordChange(None, record) for record in new], signature, "Import")


def _treating_record(alarm: Alarm) -> AlarmRecord:
    limit, deadband = treating.SETTINGS.get(alarm.name, (None, None))
    return AlarmRecord(
        alarm.tag,
        alarm.identifier,
        description=alarm.description,
        area=alarm.area,
        alarm_class=alarm.alarm_class,
        limit=limit,
        deadband=deadband,
        priority=alarm.priority,
    )


def _record(alarm: Alarm) -> AlarmRecord:
    limit = LIMITS[alarm.name]
    record = AlarmRecord(
        alarm.tag,
        alarm.identifier,
        description=alarm.description,
        area=alarm.area,
        alarm_class=alarm.alarm_class,
        limit=limit.limit,
        units=INSTRUMENTS[alarm.tag].unit,
        deadband=limit.deadband,
        on_delay_s=0.0,
        off_delay_s=0.0,
        priority=alarm.priority,
    )
    if alarm.level not in _URGENCY:
        return record
    cause, consequence, action = _TEXTS[alarm.tag[0], limit.side]
    severity, time_to_respond_s = _URGENCY[alarm.level]
    return replace(
        record,
        cause=cause,
        consequence=consequence,
        operator_action=action,
        severity=severity,
        time_to_respond_s=time_to_respond_s,
        status=APPROVED,
    )
