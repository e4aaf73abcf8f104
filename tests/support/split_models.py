"""Spread a model's keys over files that include each other."""

import json
import os
import random

PLACES = ["a.yaml", "b.yml", "parts/c.yaml", "parts/deep/a.yaml", "../shared/d.yaml"]


def write_split(model, path, seed):
    """Write the model at random over several files, with diamonds, and return the included ones."""
    rng = random.Random(f"split {seed}")
    files = [path, *(path.parent / each for each in rng.sample(PLACES, rng.randint(1, 5)))]
    files = [type(path)(os.path.normpath(each)) for each in files]
    keys = {each: {} for each in files}
    for key, value in model.items():
        if key == "architecture":
            file = rng.choice(files)
            keys[file][key] = value | {"file": _way(file, path.parent / value["file"])}
        elif isinstance(value, dict):
            for name, entry in value.items():
                keys[rng.choice(files)].setdefault(key, {})[name] = entry
        elif isinstance(value, list):
            for entry in value:
                keys[rng.choice(files)].setdefault(key, []).append(entry)
        else:
            keys[rng.choice(files)][key] = value
    for at, file in enumerate(files[1:], 1):
        for outer in rng.sample(files[:at], rng.randint(1, min(at, 2))):
            keys[outer].setdefault("include", []).append(_way(outer, file))
    keys[path]["asilkit"] = 1
    for file, data in keys.items():
        file.parent.mkdir(parents=True, exist_ok=True)
        file.write_text(json.dumps(data, indent=1))
    return files[1:]


def _way(start, target):
    return os.path.relpath(target, start.parent)
