-- `dataset` is the id of a dataset, or of a plant for what outlives any dataset.
CREATE TABLE IF NOT EXISTS saved (
    kind TEXT NOT NULL, dataset TEXT NOT NULL, name TEXT NOT NULL, content TEXT NOT NULL,
    PRIMARY KEY (kind, dataset, name)
);
