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
ALTER TABLE runs ADD COLUMN on_clock INTEGER NOT NULL DEFAULT 0;
ALTER TABLE runs ADD COLUMN tried TEXT NOT NULL DEFAULT '[]';
ALTER TABLE runs ADD COLUMN usual TEXT;

ALTER TABLE demands ADD COLUMN zones BLOB NOT NULL DEFAULT x'';
ALTER TABLE demands ADD COLUMN delays BLOB NOT NULL DEFAULT x'';
ALTER TABLE demands ADD COLUMN durations BLOB NOT NULL DEFAULT x'';

ALTER TABLE traces ADD COLUMN time_zone TEXT;
ALTER TABLE vehicles ADD COLUMN after_skips BLOB NOT NULL DEFAULT x'';
ALTER TABLE vehicles ADD COLUMN rounded_ends BLOB NOT NULL DEFAULT x'';

CREATE TABLE stations (
    trace_id INTEGER PRIMARY KEY REFERENCES traces ON DELETE CASCADE,
    names    TEXT    NOT NULL,
    ends     BLOB    NOT NULL
) STRICT;

CREATE TABLE empty_legs (
    trace_id INTEGER PRIMARY KEY REFERENCES traces ON DELETE CASCADE,
    legs     TEXT    NOT NULL
) STRICT;

CREATE TABLE ride_blocks (
    trace_id  INTEGER NOT NULL REFERENCES traces ON DELETE CASCADE,
    first_seq INTEGER NOT NULL,
    rides     TEXT    NOT NULL,
    PRIMARY KEY (trace_id, first_seq)
) STRICT;

INSERT INTO ride_blocks {{rides_in_blocks.sql}};
DROP TABLE rides;

CREATE VIEW rides AS
SELECT trace_id,
    first_seq + key AS seq,
    json_extract(value, '$[0]') AS pickup_time,
    json_extract(value, '$[1]') AS dropoff_time,
    iif(named, json_extract(value, '$[2]'), NULL) AS pickup,
    iif(named, json_extract(value, '$[3]'), NULL) AS dropoff,
    iif(named, NULL, 1.0 * json_extract(value, '$[2]')) AS pickup_x,
    iif(named, NULL, 1.0 * json_extract(value, '$[3]')) AS pickup_y,
    iif(named, NULL, 1.0 * json_extract(value, '$[4]')) AS dropoff_x,
    iif(named, NULL, 1.0 * json_extract(value, '$[5]')) AS dropoff_y,
    iif(named, 1.0 * json_extract(value, '$[4]'), NULL) AS distance
FROM ride_blocks JOIN traces ON traces.id = trace_id, json_each(ride_blocks.rides);
