CREATE TABLE IF NOT EXISTS plant_decisions (
    plant TEXT NOT NULL, alarm TEXT NOT NULL, kind TEXT NOT NULL,
    implemented TEXT NOT NULL,  -- a date, or '' until then
    verdict TEXT, decided_values TEXT NOT NULL, evidence TEXT,
    decided_by TEXT NOT NULL, decided_at TEXT NOT NULL,
    implemented_by TEXT NOT NULL DEFAULT '', marked_at TEXT NOT NULL DEFAULT '',
    PRIMARY KEY (plant, alarm, kind, implemented)
);
-- The rows of the older table `decisions`, which held them by dataset, as they were carried over.
CREATE TABLE IF NOT EXISTS dataset_decisions (
    dataset TEXT NOT NULL, alarm TEXT NOT NULL, kind TEXT NOT NULL,
    verdict TEXT, decided_values TEXT NOT NULL, decided_at TEXT NOT NULL
);
