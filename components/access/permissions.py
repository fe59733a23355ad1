"""The least role for each route, callback and job. With logins, what is not here is refused.

A route is `METHOD /pattern`, a callback `MODULE.FUNCTION`, and a `JobView` `job.NAME`.
"""

from typing import Any

from workspace.accounts import Role

PUBLIC = frozenset({"GET /login", "POST /login", "GET /health", "GET /assets/<path:filename>"})


def _of(module: str, functions: str) -> list[str]:
    return [f"{module}.{function}" for function in functions.split()]


FORGETTING = frozenset({"filter_design.ask", "job.segment-search"})
"""These show a result and remember a choice on the side. For a viewer they only show it."""

# Some of these also save when a certain control is used. `limits.py` refuses that to a viewer.
_VIEWER = [
    *FORGETTING,
    "GET /",
    "GET /<path:path>",
    "GET /_dash-component-suites/<string:package_name>/<path:fingerprinted_path>",
    "GET /_dash-dependencies",
    "GET /_dash-layout",
    "GET /_favicon.ico",
    "GET /_reload-hash",
    "GET /account",
    "POST /account",
    "POST /logout",
    *_of("shell.frame", "show"),
    *_of("shell.header", "apply_period"),
    *_of("shell.glossary_dialog", "explain_words"),
    *_of("undo", "list_steps"),
    # Data
    "GET /_datasets/<dataset_id>/<part>/set-aside.csv",
    "GET /_datasets/<dataset_id>/not-annunciated.csv",
    *_of("data.trend_viewer", "show_link draw"),
    # Overview, Bad actors and Recommendations
    *_of("job", "overview first-steps ranking alarm plan problem"),
    *_of("plan.problems", "follow_url"),
    *_of("overview", "open_moment open_hour open_priority"),
    *_of("bad_actors", "follow_url"),
    *_of("alarms.panel", "show_replay show_timeline"),
    # Floods
    *_of("job", "flood-survey flood-groups flood-focus flood-minutes flood-rules correlated"),
    *_of("floods", "follow_url follow_flood"),
    *_of("floods.cut", "show_cut"),
    *_of("floods.library", "show_library open_entry"),
    *_of("floods.minutes", "show_minute"),
    # Filter design
    *_of("job", "filter"),
    *_of("filter_design", "show_search"),
    *_of("filters.choice", "show_design show_verdict change_plan"),
    *_of("filters.controls", "offer_values"),
    *_of("filters.ranges", "list_ranges follow_order"),
    *_of("filters.trend", "draw"),
    # Segments
    *_of("job", "segment-study"),
    *_of("segments.focus", "show_segment show_pair act"),
    *_of("segments.labels", "download"),
    *_of("segments.trends", "draw"),
    # Faults
    *_of("job", "fault-study fault-naming"),
    *_of("faults.library", "list_references"),
    *_of("faults.periods", "show_period"),
    *_of("faults.trends", "draw use_range"),
    # Alarm database
    *_of("job", "record-log record-advice records-export"),
    *_of("database.bulk", "suggest_bulk_values"),
    *_of("database.evidence", "follow_record"),
    *_of("database.export", "start_export send_export_piece"),
    *_of("database.form", "show_record judge_record find_neighbour"),
    *_of("database.grid", "list_records"),
    *_of("database.history", "show_record_history show_edits"),
    *_of("database.priorities", "show_priorities"),
    *_of("database.similar", "offer_similar"),
    # Did it work?
    *_of("job", "comparison comparison-report"),
    *_of("did_it_work", "download_comparison"),
    *_of("verification.periods", "offer_whole_dataset choose_periods"),
    # Reports
    *_of("job", "report alarm-report kpi-periods kpi-report response-sheets"),
    *_of("reporting.download", "write_report"),
    *_of("reporting", "show_periodic_kpis download_kpi_report download_alarm_report"),
    *_of("reporting", "download_response_sheets"),
]

_ENGINEER = [
    *_of("undo", "undo_step"),
    # Data
    "POST /_uploads",
    "PUT /_uploads/<upload_id>",
    "DELETE /_uploads/<upload_id>",
    "GET /_uploads/<upload_id>/set-aside.csv",
    *_of("job", "preview import demo"),
    *_of("data", "preview_uploads answer correct_mapping start_import discard add_demo"),
    *_of("data", "add_rule read_again choose_plant"),
    *_of("data.plant_table", "ask_before_order carry_out_order"),
    *_of("data.dataset_table", "ask_before_order carry_out_order"),  # `limits.py` guards deleting
    *_of("data.trend_viewer", "save_resampling"),
    # Bad actors and Recommendations
    *_of("alarms.panel", "accept"),
    *_of("recommendations", "decide_selected decide_one edit_delays mark_implemented try_state"),
    # Floods
    *_of("job", "flood-naming"),
    *_of("floods.cut", "find_cut"),
    *_of("floods.library", "save_entry delete"),
    *_of("floods.naming", "name_cluster move_floods"),
    *_of("floods.settings", "apply use_preset"),
    # Filter design
    *_of("filters.settings", "apply"),
    # Segments
    *_of("segments", "choose_signals"),
    *_of("segments.controls", "choose_method choose_form apply decide"),
    *_of("segments.labels", "save_labels"),
    *_of("segments.listing", "drop_corrections count_the_rest"),
    *_of("segments.revising", "move_count click_curve restore_count choose_rule"),
    *_of("segments.revising", "edit_direction restore_suggestion"),
    # Faults
    *_of("faults", "choose_signals"),
    *_of("faults.controls", "choose_method choose_model choose_source learn apply"),
    *_of("faults.library", "delete_reference"),
    *_of("faults.models", "save_model delete_model"),
    *_of("faults.periods", "save_period"),
    # Alarm database
    *_of("job", "list"),
    *_of("alarm_database", "seed_records"),
    *_of("database.bulk", "edit_in_bulk"),
    *_of("database.form", "save_record"),
    *_of("database.history", "undo_edit"),
    *_of("database.importing", "compare_upload choose_list_columns apply_list discard_list"),
    *_of("database.importing", "download_differences"),
    *_of("database.priorities", "save_matrix"),
    *_of("database.similar", "copy_from_similar"),
    # Did it work?
    *_of("job", "later-demo"),
    *_of("did_it_work", "add_later_demo"),
    # Reports
    *_of("reporting", "save_site_name"),
]

_ADMINISTRATOR = ["GET /accounts", "POST /accounts", *_of("recommendations", "save_policy")]

NEEDED = (
    dict.fromkeys(_VIEWER, Role.VIEWER)
    | dict.fromkeys(_ENGINEER, Role.ENGINEER)
    | dict.fromkeys(_ADMINISTRATOR, Role.ADMINISTRATOR)
)

ControlId = str | dict[str, Any]
_ANY = ["ALL"]  # as Dash writes a wildcard
_CORRECTIONS = ("normal", "abnormal", "none", "move", "split", "join")

CONTROLS: dict[Role, list[ControlId]] = {
    Role.ENGINEER: [
        *("drop-zone", "flood-keep", "filter-add", "segment-whole-group", "similar-open"),
        *("fault-range-learn", "fault-range-save", "fault-range-name"),
        *({key: _ANY} for key in ("edit-flood", "filter-take-back", "segment-time", "record")),
        *({"filter-range": own, "at": _ANY} for own in ("normal", "abnormal", "rest", "remove")),
        *({"segment-action": own} for own in _CORRECTIONS),
    ],
    Role.ADMINISTRATOR: [
        *({"order": own, "dataset": _ANY} for own in ("Move", "Delete")),
        {"plant-order": "Delete", "plant": _ANY},
    ],
}
"""The controls that need a higher role than their callback does."""
