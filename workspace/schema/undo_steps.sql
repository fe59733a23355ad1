-- What each step replaced in `saved`. `dataset` is '' for a step on the plant's own things.
CREATE TABLE IF NOT EXISTS undo_steps (
    id TEXT PRIMARY KEY, plant TEXT NOT NULL, dataset TEXT NOT NULL,
    at TEXT NOT NULL, who TEXT NOT NULL, words TEXT NOT NULL,
    turns INTEGER NOT NULL,  -- 1 for an undo, 2 for the undo of that, and so on
    is_undone INTEGER NOT NULL, edits TEXT NOT NULL
);
