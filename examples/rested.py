#!/usr/bin/env python3
"""A policy for `replay run --program`: of the taxis that are nearly the nearest,
it sends the one that has waited longest."""
import json
import sys

setup = json.loads(sys.stdin.readline())  # this line gets no reply
last_ride = [-1] * setup["taxis"]

for number, line in enumerate(sys.stdin):
    approaches = json.loads(line)["approaches"]  # null for a taxi that cannot serve
    able = [taxi for taxi, metres in enumerate(approaches) if metres is not None]
    nearest = min(approaches[taxi] for taxi in able)
    near = [taxi for taxi in able if 4 * approaches[taxi] <= 5 * nearest]
    chosen = min(near, key=lambda taxi: last_ride[taxi])
    last_ride[chosen] = number
    print(json.dumps({"taxi": chosen}), flush=True)
