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
