#!/usr/bin/env python3
"""A policy for `replay run --wait 5min --program` that moves taxis. It sends the taxi that
arrives first. Every five minutes, taxis that have long stood far from any recent pickup
drive to one. The places must have positions."""
import collections
import json
import math
import random
import sys

MINUTE = 60_000
setup = json.loads(sys.stdin.readline())  # this line gets no reply
random.seed(setup["seed"])
points = [(place["x"], place["y"]) for place in setup["places"]]
places = setup["start"]  # where each taxi will be free,
free = [-math.inf] * setup["taxis"]  # and when
recent = collections.deque(maxlen=30)  # pickups, also of rides that were lost


def is_stranded(taxi, now):
    far = all(math.dist(points[places[taxi]], points[pickup]) > 1000 for pickup in recent)
    return far and free[taxi] < now - 10 * MINUTE


for number, line in enumerate(sys.stdin):
    message = json.loads(line)
    now = message["now"]
    for sent in message["sent"]:
        places[sent["taxi"]] = sent["place"]
        free[sent["taxi"]] = sent["free"]
    recent.extend(ride["pickup"] for ride in message["lost"])

    woken = "held" in message
    if woken:
        stranded = [taxi for taxi in range(setup["taxis"]) if is_stranded(taxi, now)]
        reply = {"drive": [{"taxi": taxi, "to": random.choice(recent)} for taxi in stranded[:3]]}
    else:
        recent.append(message["pickup"])
        arrivals = {
            taxi: max(now, free[taxi]) + 3600 * metres / message["speed"]
            for taxi, metres in enumerate(message["approaches"])
            if metres is not None
        }
        reply = {"taxi": min(arrivals, key=arrivals.get)}
    if woken or number == 0:
        reply["wake_in"] = 5 * MINUTE
    print(json.dumps(reply), flush=True)
