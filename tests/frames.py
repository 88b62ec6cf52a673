"""Reading what the browser is sent."""

import base64
import gzip
import json
import re

import numpy as np


def in_picture(frame, kind):
    """A frame's first "points" or "centers", in shares of the picture."""
    marks, layout = frame["marks"][0], frame["layouts"][0]
    places = marks[kind]
    if kind == "points":
        places = np.frombuffer(base64.b64decode(places), "<i2") / 4000
    low, high = np.reshape(layout["bounds"], (2, 2))
    across, up = ((np.reshape(places, (-1, 2)) - low) / (high - low)).T
    left, top, width, height = layout["box"]
    return np.column_stack([left + across * width, top + (1 - up) * height])


def saved_in(path):
    """The contents of a saved page."""
    content = json.loads(re.search(r'id="content">(.*?)</script>', path.read_text("utf-8"))[1])
    return content | json.loads(gzip.decompress(base64.b64decode(content["animation"])))
