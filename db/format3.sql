-- From format 2 to format 3. schema.sql describes the columns.

-- Earlier results keep their assignments. Their legs need the ground, which is not stored.
CREATE TABLE plans (
    run_id INTEGER NOT NULL,
    policy TEXT    NOT NULL,
    legs   BLOB    NOT NULL,
    PRIMARY KEY (run_id, policy),
    FOREIGN KEY (run_id, policy) REFERENCES results ON DELETE CASCADE
) STRICT;

ALTER TABLE results ADD COLUMN version TEXT;
ALTER TABLE results ADD COLUMN move_cost INTEGER;
ALTER TABLE results ADD COLUMN zero_approaches INTEGER;
ALTER TABLE results ADD COLUMN total_wait INTEGER;
ALTER TABLE results ADD COLUMN median_wait INTEGER;
ALTER TABLE results ADD COLUMN p90_wait INTEGER;
ALTER TABLE results ADD COLUMN median_approach_time INTEGER;
ALTER TABLE results ADD COLUMN p95_approach_time INTEGER;
ALTER TABLE results ADD COLUMN tree_lower_bound INTEGER;
ALTER TABLE results ADD COLUMN ground_lower_bound INTEGER;

ALTER TABLE runs ADD COLUMN wait INTEGER;
ALTER TABLE runs ADD COLUMN log_speed INTEGER NOT NULL DEFAULT 0;
ALTER TABLE runs ADD COLUMN speeds TEXT NOT NULL DEFAULT '[]';
ALTER TABLE runs ADD COLUMN scatter INTEGER NOT NULL DEFAULT 0;
ALTER TABLE runs ADD COLUMN target REAL;
ALTER TABLE runs ADD COLUMN scene TEXT;
ALTER TABLE runs ADD COLUMN gap REAL;

ALTER TABLE demands ADD COLUMN zones BLOB NOT NULL DEFAULT x'';
ALTER TABLE demands ADD COLUMN delays BLOB NOT NULL DEFAULT x'';
ALTER TABLE demands ADD COLUMN durations BLOB NOT NULL DEFAULT x'';
