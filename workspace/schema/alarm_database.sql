CREATE TABLE IF NOT EXISTS alarm_records (
    plant TEXT NOT NULL, key TEXT NOT NULL, tag TEXT NOT NULL, identifier TEXT NOT NULL,
    description TEXT NOT NULL, area TEXT NOT NULL, alarm_class TEXT NOT NULL,
    "limit" REAL, units TEXT NOT NULL, deadband REAL, on_delay_s REAL, off_delay_s REAL,
    priority TEXT NOT NULL, cause TEXT NOT NULL, consequence TEXT NOT NULL,
    operator_action TEXT NOT NULL, severity TEXT NOT NULL, time_to_respond_s REAL,
    status TEXT NOT NULL, notes TEXT NOT NULL,
    PRIMARY KEY (plant, key)
);
-- Each plant numbers its own edits.
CREATE TABLE IF NOT EXISTS alarm_edits (
    plant TEXT NOT NULL, id INTEGER NOT NULL, at TEXT NOT NULL, who TEXT NOT NULL,
    why TEXT NOT NULL, kind TEXT NOT NULL, records INTEGER NOT NULL, undoes INTEGER,
    old_matrix TEXT, new_matrix TEXT,
    PRIMARY KEY (plant, id), UNIQUE (plant, undoes)
);
CREATE TABLE IF NOT EXISTS alarm_changes (
    plant TEXT NOT NULL, edit INTEGER NOT NULL, key TEXT NOT NULL, name TEXT NOT NULL,
    old TEXT, new TEXT,
    PRIMARY KEY (plant, edit, key)
) WITHOUT ROWID;
CREATE INDEX IF NOT EXISTS alarm_changes_by_key ON alarm_changes (plant, key, edit);
