-- The replay database. PRAGMA application_id is 0x52504C59 ("RPLY"), and
-- PRAGMA user_version is the format version.
--
-- Times are milliseconds since 1970: in UTC where the log gave instants, and
-- otherwise as its wall clock showed them. Costs are integers in runs.unit.
-- A "packed" BLOB is a sequence of unsigned LEB128 varints, in which 2^32 - 1
-- can stand for none; `replay export` writes the same data as CSV.

-- A weighted tree, stored once however many traces and runs use it.
CREATE TABLE trees (
    id     INTEGER PRIMARY KEY AUTOINCREMENT,
    digest TEXT NOT NULL UNIQUE
) STRICT;

CREATE TABLE tree_nodes (
    tree_id INTEGER NOT NULL REFERENCES trees ON DELETE CASCADE,
    node    INTEGER NOT NULL,                   -- 0, 1, 2, ...
    name    TEXT    NOT NULL,
    parent  INTEGER,                            -- NULL for the root
    weight  INTEGER NOT NULL,                   -- of the edge to the parent
    PRIMARY KEY (tree_id, node),
    CHECK (parent IS NULL OR weight > 0)
) STRICT, WITHOUT ROWID;

-- A named sequence of rides.
CREATE TABLE traces (
    id            INTEGER PRIMARY KEY AUTOINCREMENT,
    name          TEXT    NOT NULL UNIQUE,
    source        TEXT    NOT NULL,             -- the files, or the generator's command
    digest        TEXT    NOT NULL UNIQUE,      -- of the content
    row_count     INTEGER NOT NULL,             -- ride_count plus all of its skips
    ride_count    INTEGER NOT NULL,
    named         INTEGER NOT NULL,             -- 1: rides name places; 0: they have coordinates
    space         TEXT,                         -- of x and y: 'degrees', 'metres' or 'plane'
    distance_unit REAL,                         -- metres per unit of rides.distance
    first_pickup  INTEGER,
    last_pickup   INTEGER,
    columns       TEXT    NOT NULL,             -- JSON: [[role, header], ...]
    warnings      TEXT    NOT NULL,             -- JSON: [text, ...]
    tree_id       INTEGER REFERENCES trees,     -- the tree that a generator made it for
    offsets       TEXT    NOT NULL DEFAULT '[]', -- JSON: from which ride on the log's clock was how far ahead of UTC
    inputs        TEXT    NOT NULL DEFAULT '[]', -- JSON: the command line that makes it again
    time_zone     TEXT                          -- of those offsets, if given; 'UTC' for instants with none
) STRICT;

-- The rows of a log that did not become rides.
CREATE TABLE skips (
    trace_id    INTEGER NOT NULL REFERENCES traces ON DELETE CASCADE,
    reason      TEXT    NOT NULL,
    row_count   INTEGER NOT NULL,
    first_lines TEXT    NOT NULL,               -- JSON: [line, ...]
    PRIMARY KEY (trace_id, reason)
) STRICT, WITHOUT ROWID;

-- The zones, stations or vertices of a trace with named places.
CREATE TABLE places (
    trace_id INTEGER NOT NULL REFERENCES traces ON DELETE CASCADE,
    place    INTEGER NOT NULL,                  -- 0, 1, 2, ...
    name     TEXT    NOT NULL,
    x        REAL,                              -- in degrees, the longitude
    y        REAL,                              -- in degrees, the latitude
    origin   TEXT    NOT NULL,                  -- file:line of its first mention
    detail   TEXT,                              -- JSON: its title, position and outline in the file of places
    PRIMARY KEY (trace_id, place)
) STRICT, WITHOUT ROWID;

-- The rides of a trace, some thousands to a row, which is several times faster to write
-- and to read than a row for each. Query them through the view below. A ride is either
-- [pickup time, drop-off time, pickup, drop-off, distance] or [pickup time, drop-off time, x, y, x, y].
CREATE TABLE ride_blocks (
    trace_id  INTEGER NOT NULL REFERENCES traces ON DELETE CASCADE,
    first_seq INTEGER NOT NULL,
    rides     TEXT    NOT NULL,                 -- JSON: [ride, ...]
    PRIMARY KEY (trace_id, first_seq)
) STRICT;

-- A ride has either two places or four coordinates. Only the first kind keeps its logged distance.
CREATE VIEW rides AS
SELECT trace_id,
    first_seq + key AS seq,                     -- 0, 1, 2, ... by pickup time, then file order
    json_extract(value, '$[0]') AS pickup_time,
    json_extract(value, '$[1]') AS dropoff_time,
    iif(named, json_extract(value, '$[2]'), NULL) AS pickup, -- places.place
    iif(named, json_extract(value, '$[3]'), NULL) AS dropoff,
    iif(named, NULL, 1.0 * json_extract(value, '$[2]')) AS pickup_x,
    iif(named, NULL, 1.0 * json_extract(value, '$[3]')) AS pickup_y,
    iif(named, NULL, 1.0 * json_extract(value, '$[4]')) AS dropoff_x,
    iif(named, NULL, 1.0 * json_extract(value, '$[5]')) AS dropoff_y,
    iif(named, 1.0 * json_extract(value, '$[4]'), NULL) AS distance
FROM ride_blocks JOIN traces ON traces.id = trace_id, json_each(ride_blocks.rides);

-- The vehicle of each ride, as a number by order of appearance. Its id is not stored.
CREATE TABLE vehicles (
    trace_id INTEGER PRIMARY KEY REFERENCES traces ON DELETE CASCADE,
    numbers  BLOB    NOT NULL,                  -- packed; none where the log names none
    after_skips BLOB NOT NULL DEFAULT x'',      -- packed: rides.seq of those whose vehicle's ride before was skipped
    rounded_ends BLOB NOT NULL DEFAULT x''      -- packed, if durations replaced them: minutes to each logged drop-off
) STRICT;

-- The names that a log has beside its coordinates.
CREATE TABLE stations (
    trace_id INTEGER PRIMARY KEY REFERENCES traces ON DELETE CASCADE,
    names    TEXT    NOT NULL,                  -- JSON: [text, ...]
    ends     BLOB    NOT NULL                   -- packed: indexes into names, two for each ride; none for no name
) STRICT;

-- The drives without a rider in a log of legs, which tell how far apart its named places are.
CREATE TABLE empty_legs (
    trace_id INTEGER PRIMARY KEY REFERENCES traces ON DELETE CASCADE,
    legs     TEXT    NOT NULL                   -- JSON: [{From, To, Distance}, ...]
) STRICT;

-- The start that a generator made a trace for.
CREATE TABLE trace_starts (
    trace_id INTEGER NOT NULL REFERENCES traces ON DELETE CASCADE,
    taxi     INTEGER NOT NULL,
    name     TEXT    NOT NULL,
    PRIMARY KEY (trace_id, taxi)
) STRICT, WITHOUT ROWID;

-- The rides that a run served, snapped to places. The runs of a sweep share one.
CREATE TABLE demands (
    id       INTEGER PRIMARY KEY AUTOINCREMENT,
    trace_id INTEGER NOT NULL REFERENCES traces ON DELETE CASCADE,
    digest   TEXT    NOT NULL,
    seqs     BLOB    NOT NULL,                  -- packed: each rides.seq less the one before, modulo 2^32
    pickups  BLOB    NOT NULL,                  -- packed: demand_places.place
    dropoffs BLOB    NOT NULL,
    zones    BLOB    NOT NULL DEFAULT x'',      -- packed, if scattered: each place's zone, from 0
    delays   BLOB    NOT NULL DEFAULT x'',      -- packed, if scattered: milliseconds added to rounded times
    durations BLOB   NOT NULL DEFAULT x'',      -- packed: milliseconds, if the log has no drop-off times
    UNIQUE (trace_id, digest)
) STRICT;

-- Place i of a run's demand is node i of the run's tree. If the demand has zones,
-- their rows follow those of its places.
CREATE TABLE demand_places (
    demand_id INTEGER NOT NULL REFERENCES demands ON DELETE CASCADE,
    place     INTEGER NOT NULL,
    name      TEXT    NOT NULL,
    x         REAL,                             -- on a flat map, in runs.unit; east
    y         REAL,                             -- north
    detail    TEXT,                             -- as in places
    PRIMARY KEY (demand_id, place)
) STRICT, WITHOUT ROWID;

-- One trace, tree, fleet and seed.
CREATE TABLE runs (
    id            INTEGER PRIMARY KEY AUTOINCREMENT,
    trace_id      INTEGER NOT NULL REFERENCES traces ON DELETE CASCADE,
    demand_id     INTEGER NOT NULL REFERENCES demands ON DELETE CASCADE,
    tree_id       INTEGER NOT NULL REFERENCES trees,
    key           TEXT    NOT NULL,             -- equal for runs that must give equal results
    study         TEXT    NOT NULL,             -- equal for runs on the same rides and ground
    inputs        TEXT    NOT NULL,             -- JSON: the trace and the flags that name files

    from_time     INTEGER,
    until_time    INTEGER,
    ride_limit    INTEGER,
    cell          INTEGER,                      -- NULL for the default
    ground        TEXT    NOT NULL,             -- 'straight', 'l1', 'trips', 'roads' or 'tree'
    timed         INTEGER NOT NULL,
    taxis         INTEGER NOT NULL CHECK (taxis > 0),
    seed          INTEGER NOT NULL,
    metric        TEXT    NOT NULL,             -- 'hst', 'mst', or 'tree' for a given one
    alpha         REAL,
    optima        TEXT    NOT NULL,             -- 'both', 'tree', 'ground' or 'none'

    depth         INTEGER NOT NULL,             -- of the tree
    unit          TEXT    NOT NULL,             -- 'm', 'unit' or 'milliunit'
    place_count   INTEGER NOT NULL,
    snap_mean     REAL,
    snap_max      REAL,
    stretch_mean  REAL,
    stretch_max   REAL,
    proof         TEXT,                         -- 'server', 'hst' or 'tree'; NULL if timed
    ride_count    INTEGER NOT NULL,
    left_out      INTEGER NOT NULL,             -- rides that the ground does not cover
    tree_loaded   INTEGER NOT NULL,             -- distance driven with a passenger
    ground_loaded INTEGER NOT NULL,
    notes         TEXT    NOT NULL,             -- JSON: [text, ...]
    start         BLOB    NOT NULL,             -- packed: each taxi's first place

    speed         REAL,                         -- in km/h; NULL outside the street model, and with log_speed
    notice        INTEGER,                      -- in milliseconds; NULL for none
    reposition    TEXT,                         -- 'lost' or 'none'
    least_fleet   INTEGER,                      -- under the run's model
    first_pickup  INTEGER,                      -- by the log's own clock
    last_pickup   INTEGER,
    wait          INTEGER,                      -- the longest, in milliseconds; NULL for none
    log_speed     INTEGER NOT NULL DEFAULT 0,   -- 1: the street model, with speeds in place of speed
    speeds        TEXT    NOT NULL DEFAULT '[]', -- JSON: km/h for each hour of the day
    scatter       INTEGER NOT NULL DEFAULT 0,
    target        REAL,                         -- the percentage served for which taxis was found
    scene         TEXT,                         -- as study, but equal whatever the speed, wait and notice
    gap           REAL,                         -- the percentage within which an optimum may stop; NULL for exact
    on_clock      INTEGER NOT NULL DEFAULT 0,   -- 1: from_time and until_time are by the log's own clock
    tried         TEXT    NOT NULL DEFAULT '[]', -- JSON, with a target: [{taxis, served, total_wait, ground_cost}, ...]
    usual         TEXT                          -- JSON, with a target: one such object, for the usual rule with the fleet that was found
) STRICT;

CREATE INDEX runs_by_key ON runs (trace_id, key);

-- The distance driven empty under one policy. For 'opt', tree_cost and ground_cost
-- are two separate optima, exact unless the run has a gap. NULL means not computed.
CREATE TABLE results (
    run_id          INTEGER NOT NULL REFERENCES runs ON DELETE CASCADE,
    policy          TEXT    NOT NULL,
    position        INTEGER NOT NULL,           -- in the run's table
    tree_cost       INTEGER,
    upward_cost     INTEGER,                    -- the part of tree_cost toward the root
    ground_cost     INTEGER,
    median_approach INTEGER,
    p95_approach    INTEGER,
    bound           TEXT,                       -- in decimal: it can outgrow 64 bits
    seconds         REAL    NOT NULL,
    lost            INTEGER NOT NULL DEFAULT 0, -- rides
    lost_distance   INTEGER NOT NULL DEFAULT 0, -- their part of runs.ground_loaded
    overruled       INTEGER NOT NULL DEFAULT 0, -- choices that could not arrive in time
    loaded_share    REAL,                       -- of the fleet's time, in the street model
    approach_share  REAL,
    guard_base      INTEGER,                    -- of a guarded policy: dc's ground_cost,
    guard_margin    INTEGER,                    -- the 2·k·D by which it may pass that,
    took_over       INTEGER,                    -- and the ride at which the guard did, from 1
    version         TEXT,                       -- of a program: a digest of its command and files; of spread: its rule
    move_cost       INTEGER,                    -- the part of ground_cost that is no approach
    zero_approaches INTEGER,                    -- of no length, on zones that are not scattered
    total_wait      INTEGER,                    -- in milliseconds, over the rides served
    median_wait     INTEGER,
    p90_wait        INTEGER,
    median_approach_time INTEGER,               -- likewise
    p95_approach_time    INTEGER,
    tree_lower_bound     INTEGER,               -- of 'opt' in a run with a gap: the exact optimum is at least this
    ground_lower_bound   INTEGER,
    PRIMARY KEY (run_id, policy)
) STRICT, WITHOUT ROWID;

-- What each taxi did on the ground.
CREATE TABLE plans (
    run_id INTEGER NOT NULL,
    policy TEXT    NOT NULL,
    legs   BLOB    NOT NULL,                    -- as the type Plan in plan.go describes
    PRIMARY KEY (run_id, policy),
    FOREIGN KEY (run_id, policy) REFERENCES results ON DELETE CASCADE
) STRICT;

-- Who served each ride, and how far it drove empty to do so: under the tree's
-- optimum, and on the ground for a result of format 1 or 2, which has no plan.
CREATE TABLE assignments (
    run_id     INTEGER NOT NULL,
    policy     TEXT    NOT NULL,
    metric     TEXT    NOT NULL,                -- 'ground', or 'tree' for the tree's optimum
    taxis      BLOB    NOT NULL,                -- packed; none for a lost ride
    approaches BLOB    NOT NULL,                -- packed
    PRIMARY KEY (run_id, policy, metric),
    FOREIGN KEY (run_id, policy) REFERENCES results ON DELETE CASCADE
) STRICT;
