CREATE TABLE IF NOT EXISTS decisions (
    dataset TEXT NOT NULL, alarm TEXT NOT NULL, kind TEXT NOT NULL,
    verdict TEXT, decided_values TEXT NOT NULL, decided_at TEXT NOT NULL,
    PRIMARY KEY (dataset, alarm, kind)
);
