-- The rows of ride_blocks, from the table rides of formats 1 and 2. 20 digits give back every float.
SELECT trace_id, min(seq) AS first_seq, '[' || group_concat(
    '[' || ifnull(pickup_time, 'null') || ',' || ifnull(dropoff_time, 'null') || ',' || iif(pickup IS NULL,
        format('%!.20g,%!.20g,%!.20g,%!.20g', pickup_x, pickup_y, dropoff_x, dropoff_y),
        format('%d,%d,%s', pickup, dropoff, iif(distance IS NULL, 'null', format('%!.20g', distance)))
    ) || ']', ',' ORDER BY seq) || ']' AS rides
FROM rides
GROUP BY trace_id, seq / 4096
