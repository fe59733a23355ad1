"""The least role for each route, callback and job. With logins, what is not here is refused.

A route is `METHOD /pattern`, a callback `MODULE.FUNCTION`, and a `JobView` `job.NAME`.
"""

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
    *_of("shell", "show"),
    *_of("header", "apply_period"),
    *_of("glossary_dialog", "explain_words"),
    # Data
    "GET /_datasets/<dataset_id>/<part>/set-aside.csv",
    *_of("trend_viewer", "show_link draw"),
    # Overview, Bad actors and Recommendations
    *_of("job", "overview first-steps ranking alarm plan"),
    *_of("overview", "open_moment open_hour open_priority"),
    *_of("bad_actors", "follow_url"),
    *_of("alarm_panel", "show_replay show_timeline"),
    # Floods
    *_of("job", "flood-survey flood-groups flood-focus flood-minutes flood-rules correlated"),
    *_of("floods", "follow_url follow_flood"),
    *_of("flood_cut", "show_cut"),
    *_of("flood_library", "show_library"),
    *_of("flood_minutes", "show_minute"),
    # Filter design
    *_of("job", "filter"),
    *_of("filter_design", "show_search"),
    *_of("filter_choice", "show_design change_plan"),
    *_of("filter_controls", "offer_values"),
    *_of("filter_ranges", "list_ranges follow_order"),
    *_of("filter_trend", "draw"),
    # Segments
    *_of("job", "segment-study"),
    *_of("segment_focus", "show_segment show_pair act"),
    *_of("segment_labels", "download"),
    *_of("segment_trends", "draw"),
    # Faults
    *_of("job", "fault-study fault-naming"),
    *_of("fault_library", "list_references"),
    *_of("fault_periods", "show_period"),
    *_of("fault_trends", "draw use_range"),
    # Alarm database
    *_of("job", "record-log record-advice records-export"),
    *_of("database_bulk", "suggest_bulk_values"),
    *_of("database_evidence", "follow_record"),
    *_of("database_export", "start_export send_export_piece"),
    *_of("database_form", "show_record judge_record find_neighbour"),
    *_of("database_grid", "list_records"),
    *_of("database_history", "show_record_history show_edits"),
    *_of("database_priorities", "show_priorities"),
    *_of("database_similar", "offer_similar"),
    # Did it work?
    *_of("job", "comparison comparison-report"),
    *_of("did_it_work", "download_comparison"),
    *_of("verification_periods", "offer_whole_dataset choose_periods"),
    # Reports
    *_of("job", "report alarm-report kpi-periods kpi-report response-sheets"),
    *_of("report_download", "write_report"),
    *_of("reporting", "show_periodic_kpis download_kpi_report download_alarm_report"),
    *_of("reporting", "download_response_sheets"),
]

_ENGINEER = [
    # Data
    "POST /_uploads",
    "PUT /_uploads/<upload_id>",
    "DELETE /_uploads/<upload_id>",
    "GET /_uploads/<upload_id>/set-aside.csv",
    *_of("job", "preview import demo"),
    *_of("data", "preview_uploads answer correct_mapping start_import discard add_demo"),
    *_of("dataset_table", "ask_before_order carry_out_order"),  # `limits.py` guards deleting
    *_of("trend_viewer", "save_resampling"),
    # Bad actors and Recommendations
    *_of("alarm_panel", "accept"),
    *_of("recommendations", "decide_selected decide_one edit_delays mark_implemented"),
    # Floods
    *_of("job", "flood-naming"),
    *_of("flood_cut", "find_cut"),
    *_of("flood_library", "name_cluster delete"),
    *_of("flood_settings", "apply use_preset"),
    # Filter design
    *_of("filter_settings", "apply"),
    # Segments
    *_of("segments", "choose_signals"),
    *_of("segment_controls", "choose_method choose_form apply decide"),
    *_of("segment_labels", "save_labels"),
    *_of("segment_list", "undo count_the_rest"),
    *_of("segment_revising", "move_count click_curve restore_count choose_rule"),
    *_of("segment_revising", "edit_direction restore_suggestion"),
    # Faults
    *_of("faults", "choose_signals"),
    *_of("fault_controls", "choose_method choose_model choose_source learn apply"),
    *_of("fault_library", "delete_reference"),
    *_of("fault_models", "save_model delete_model"),
    *_of("fault_periods", "save_period"),
    # Alarm database
    *_of("job", "list"),
    *_of("alarm_database", "seed_records"),
    *_of("database_bulk", "edit_in_bulk"),
    *_of("database_form", "save_record"),
    *_of("database_history", "undo_edit"),
    *_of("database_import", "compare_upload choose_list_columns apply_list discard_list"),
    *_of("database_import", "download_differences"),
    *_of("database_priorities", "save_matrix"),
    *_of("database_similar", "copy_from_similar"),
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
