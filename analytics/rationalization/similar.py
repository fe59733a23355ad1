"""Documented alarms that are like a given one, to copy from."""

import re

import numpy as np

from analytics.rationalization.catalogue import Catalogue
from analytics.rationalization.records import AlarmRecord

COPIED_FIELDS = ("cause", "consequence", "operator_action", "severity", "time_to_respond_s")
_MOST_WORDS = 6


def similar_records(
    catalogue: Catalogue, record: AlarmRecord, search: str = "", most: int = 4
) -> list[AlarmRecord]:
    """The same condition on the same kind of instrument counts most, then shared words."""
    column, score = catalogue.column, np.zeros(len(catalogue))
    if record.identifier:
        score += 2 * column("identifier").where("equals", record.identifier)
    if letters := re.search(r"[^\W\d_]+", record.tag):
        score += 2 * column("tag").where("contains", letters[0])
    score += 0.5 * column("area").where("equals", record.area)
    for word in re.findall(r"[^\W\d_]{2,}", record.description)[:_MOST_WORDS]:
        score += column("description").where("contains", word)
    documented = column("cause").where("notBlank") | column("operator_action").where("notBlank")
    offered = (documented | column("consequence").where("notBlank")) & catalogue.where((), search)
    offered[catalogue.places[record.key]] = False
    places = np.flatnonzero(offered)
    return [catalogue.records[p] for p in places[np.argsort(-score[places], kind="stable")[:most]]]
