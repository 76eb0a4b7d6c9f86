-- From format 1 to format 2. schema.sql describes the columns.

-- The id of a tree or a demand is never used again, so that a run cannot come to
-- refer to another after its own was deleted by hand.
CREATE TABLE new_trees (
    id     INTEGER PRIMARY KEY AUTOINCREMENT,
    digest TEXT NOT NULL UNIQUE
) STRICT;
INSERT INTO new_trees SELECT id, digest FROM trees;
DROP TABLE trees;
ALTER TABLE new_trees RENAME TO trees;

CREATE TABLE new_demands (
    id       INTEGER PRIMARY KEY AUTOINCREMENT,
    trace_id INTEGER NOT NULL REFERENCES traces ON DELETE CASCADE,
    digest   TEXT    NOT NULL,
    seqs     BLOB    NOT NULL,
    pickups  BLOB    NOT NULL,
    dropoffs BLOB    NOT NULL,
    UNIQUE (trace_id, digest)
) STRICT;
INSERT INTO new_demands SELECT id, trace_id, digest, seqs, pickups, dropoffs FROM demands;
DROP TABLE demands;
ALTER TABLE new_demands RENAME TO demands;

CREATE TABLE vehicles (
    trace_id INTEGER PRIMARY KEY REFERENCES traces ON DELETE CASCADE,
    numbers  BLOB    NOT NULL
) STRICT;

ALTER TABLE runs ADD COLUMN speed REAL;
ALTER TABLE runs ADD COLUMN notice INTEGER;
ALTER TABLE runs ADD COLUMN reposition TEXT;
ALTER TABLE runs ADD COLUMN least_fleet INTEGER;
ALTER TABLE results ADD COLUMN lost INTEGER NOT NULL DEFAULT 0;
ALTER TABLE results ADD COLUMN lost_distance INTEGER NOT NULL DEFAULT 0;
ALTER TABLE results ADD COLUMN overruled INTEGER NOT NULL DEFAULT 0;
ALTER TABLE results ADD COLUMN loaded_share REAL;
ALTER TABLE results ADD COLUMN approach_share REAL;
ALTER TABLE results ADD COLUMN guard_base INTEGER;
ALTER TABLE results ADD COLUMN guard_margin INTEGER;
ALTER TABLE results ADD COLUMN took_over INTEGER;
ALTER TABLE runs ADD COLUMN first_pickup INTEGER;
ALTER TABLE runs ADD COLUMN last_pickup INTEGER;
ALTER TABLE traces ADD COLUMN offsets TEXT NOT NULL DEFAULT '[]';
ALTER TABLE traces ADD COLUMN inputs TEXT NOT NULL DEFAULT '[]';
ALTER TABLE places ADD COLUMN detail TEXT;
ALTER TABLE demand_places ADD COLUMN detail TEXT;
