CREATE TABLE IF NOT EXISTS alarm_records (
    key TEXT PRIMARY KEY, tag TEXT NOT NULL, identifier TEXT NOT NULL,
    description TEXT NOT NULL, area TEXT NOT NULL, alarm_class TEXT NOT NULL,
    "limit" REAL, units TEXT NOT NULL, deadband REAL, on_delay_s REAL, off_delay_s REAL,
    priority TEXT NOT NULL, cause TEXT NOT NULL, consequence TEXT NOT NULL,
    operator_action TEXT NOT NULL, severity TEXT NOT NULL, time_to_respond_s REAL,
    status TEXT NOT NULL, notes TEXT NOT NULL
);
CREATE TABLE IF NOT EXISTS alarm_edits (
    id INTEGER PRIMARY KEY, at TEXT NOT NULL, who TEXT NOT NULL, why TEXT NOT NULL,
    kind TEXT NOT NULL, records INTEGER NOT NULL, undoes INTEGER UNIQUE,
    old_matrix TEXT, new_matrix TEXT
);
CREATE TABLE IF NOT EXISTS alarm_changes (
    edit INTEGER NOT NULL, key TEXT NOT NULL, name TEXT NOT NULL, old TEXT, new TEXT,
    PRIMARY KEY (edit, key)
) WITHOUT ROWID;
CREATE INDEX IF NOT EXISTS alarm_changes_by_key ON alarm_changes (key, edit);
