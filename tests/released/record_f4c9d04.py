"""Records what commit f4c9d04 saves, stores and answers. Run it once, in a checkout of that commit:

    python -m tests.released.record_f4c9d04 tests/released/f4c9d04

It needs the files in that folder's `inputs`. The recordings are never made again.
"""

import gzip
import json
import os
import re
import shutil
import subprocess
import sys
import tempfile
from pathlib import Path

from tests.released import record

COMMANDS = """
info turbine
info files/machine.yaml
info files/survey.xdsl
info inputs/two.spudd --policy random
info inputs/two.spudd --action flip
convert turbine {out}/turbine.yaml.gz --policy on-alarm
convert umbrella {out}/plate.xdsl --temporal
convert inputs/timeless.bif {out}/paired.yaml --pair Wet0=Wett
check greenhouse
check files/machine.yaml
check greenhouse --cases files/greenhouse.csv.gz
diff files/machine.yaml files/eager.yaml
diff bayes files/labelled.yaml --trees
draw turbine Power -o {out}/reward.svg
lesson -o {out}/lesson.html
reverse files/survey.yaml Water Hazel --steps
integrate turbine --policy on-alarm
schedule turbine --policy on-alarm
schedule files/machine.yaml
exact umbrella --evidence files/umbrella.csv --smooth
exact turbine --evidence files/turbine.csv --slices 12 --policy by-calendar
exact files/machine.yaml --evidence inputs/soft.csv --slices 4
sensitivity paper A=true --evidence files/paper.csv --slice 3 --target 0.7
sensitivity bayes Disease=present --evidence files/bayes.csv --target 0.5
simulate paper --evidence files/paper.csv --slices 24 --resample
simulate tracking --evidence files/tracking.csv --slices 8 --resample --skip lazy --seed 4
simulate plant --evidence files/plant.csv --slices 6 --resample --no-integrate --trials 700
simulate turbine --policy on-alarm --slices 6 --seed 2
simulate files/machine.yaml --evidence inputs/soft.csv --slices 4
evaluate turbine --policy by-calendar --exact
evaluate turbine --policy on-alarm --seed 3
evaluate turbine --policy random --evidence files/turbine.csv --slices 8 --resample
evaluate turbine --policy run --slices 8 --skip lazy --no-integrate
evaluate files/machine.yaml --policy files/eager.yaml --slices 5 --trials 40000
evaluate files/survey.yaml --exact
evaluate files/survey.net --policy random --exact
evaluate inputs/two.spudd --policy flip --slices 6 --exact
study files/study
"""
NO_JSON = {"explore", "generate"}
TABS = {
    "network": [""],
    "reverse": ["", "practice", "practice-7"],
    "integrate": [""],
    "sample-graphs": ["relevant-variables", "sample-graphs", "conditions", "schedule", "what-if"],
    "simulate": [
        *("draws", "savings", "one-trial", "many-trials", "on-track", "observations"),
        "the-papers-experiment",
    ],
    "policies": ["compare", "draws", "edit-a-policy", "rewards", "observations"],
    "debug": [
        "edit-the-tree",
        "edit-the-text",
        "findings",
        "cases",
        "sensitivity",
        "probe",
        "diff",
    ],
}


def plain(network):
    """A network as data, with the sections of format 2."""
    return record.plain(network) | {
        "decisions": list(network.decisions),
        "rewards": {name: record.plain_tree(tree) for name, tree in network.rewards.items()},
        "settings": [network.discount, network.horizon, network.observed_from],
        "labels": dict(network.labels),
        "positions": {name: list(at) for name, at in network.positions.items()},
    }


def save_files():
    from dataclasses import replace

    import engine
    import sample_networks

    def sample(name, **options):
        return engine.load(sample_networks.path(name), **options)

    Path("files/study").mkdir(parents=True)
    machine, survey = engine.load("inputs/machine.yaml"), engine.load("inputs/survey.yaml")
    drawn = {
        "labels": {"Test": "The test: #1"},
        "positions": {"Disease": (0, 1.5), "Test": (9, 80)},
    }
    networks = {
        "machine.yaml": machine,
        "study/machine.yaml": machine,
        "study/survey.yaml": survey,
        "eager.yaml": engine.load("inputs/machine.yaml", policy="mend"),
        "turbine.yaml": sample("turbine"),
        "turbine.yaml.gz": sample("turbine", policy="random"),
        "labelled.yaml": replace(sample("bayes"), **drawn),
        "actions.yaml": engine.load("inputs/two.spudd", policy="random"),
        **{f"survey.{extension}": survey for extension in ("yaml", "bifxml", "net", "xdsl")},
    }
    for name, network in networks.items():
        engine.save(network, f"files/{name}")
    for extension in ("net", "xdsl"):
        engine.save(sample("umbrella"), f"files/temporal.{extension}", temporal=True)
    saved = sorted(path for path in Path("files").iterdir() if path.is_file())
    for name in ("paper", "bayes", "umbrella", "plant", "tracking", "turbine"):
        shutil.copy(sample_networks.observations_path(name), "files")
    cases = sample_networks.cases_path("greenhouse").read_bytes()
    Path("files/greenhouse.csv.gz").write_bytes(gzip.compress(cases, mtime=0))
    return {path.name: plain(engine.load(path)) for path in saved}


def attributes():
    """The public attributes of the results that this release added or changed."""
    import engine
    import sample_networks

    turbine = engine.load(sample_networks.path("turbine"))
    return record.attributes() | {
        "value": [a for a in dir(engine.evaluate(turbine, slices=2, trials=10)) if a[0] != "_"]
    }


def flags_in(help_text):
    return sorted(set(re.findall(r"(?<![\w-])--?[a-z][a-z-]*", help_text)))


def flags():
    found = {}
    for command in sorted({line.split()[0] for line in COMMANDS.strip().splitlines()} | NO_JSON):
        asked = [sys.executable, "-m", "explorer", command, "--help"]
        found[command] = flags_in(subprocess.check_output(asked, text=True))
    return found


def seen_in(work):
    """What a person would find in the open document."""
    return {
        "name": work.name,
        "history": [[each.change, plain(each.reading.network)] for each in work.document.history],
        "cursor": work.document.cursor,
        "observations": json.loads(work.observations.to_json()),
        "policies": {
            name: {decision: record.plain_tree(tree) for decision, tree in policy.items()}
            for name, policy in work.policies.items()
        },
        "kept": work.kept,
    }


def stored_work():
    """The browser's three stores after one person's visit, and what each document holds."""
    import pandas as pd
    from explorer.controls.progress import Progress
    from explorer.workspace.syncing import Courier

    from engine import Leaf, split
    from explorer.views.debug import case_file
    from explorer.workspace import Move, Workspace, building, read_source, sample_source, slicing

    work, held = Workspace(sample_source("paper")), {}

    def upload(path, **options):
        work.open(read_source(Path(path).name, Path(path).read_bytes(), **options))

    def note():
        held[work.document.id] = seen_in(work)

    work.apply(Move("A", "O"))
    note()
    upload("files/survey.xdsl")
    building.rename(work, "Report", "Verdict")
    work.observe(pd.DataFrame({"Hazel": ["bends"]}))
    note()
    upload("inputs/machine.yaml")
    careful = split("Machine", [Leaf((0.9, 0.1)), Leaf((0.0, 1.0))])
    work.set_policies({"Careful": {"Work": careful}}, "adding a policy")
    case_file.load(work, "log.csv", b"Machine,Work\nok,run\nworn,mend\nok,run\n")
    building.set_label(work, "Machine", "The press")
    work.travel(-1)
    note()
    upload("inputs/two.spudd")
    work.read_as(all_actions=True)
    note()
    upload("inputs/timeless.bif")
    slicing.pair(work, {"Wet0": "Wett"})
    note()
    names = screens()
    Progress(names[8], names[:9], [name for name in names[:8] if asks(name)]).keep(work)
    message = Courier(work).message()
    stores = {
        save["id"]: {key: save[key] for key in ("record", "parts")} for save in message["saves"]
    }
    return {"documents": stores, "visitor": message["visitor"], "held": held}


def screens():
    from explorer.lessons.chapters import CHAPTERS

    return [screen.id for chapter in CHAPTERS for screen in chapter.screens]


def asks(name):
    from explorer.lessons.chapters import CHAPTERS

    return any(each.asks for chapter in CHAPTERS for each in chapter.screens if each.id == name)


if __name__ == "__main__":
    os.chdir(sys.argv[1])
    with tempfile.TemporaryDirectory() as out:
        record.write(
            files=save_files(),
            commands={line: record.answer(line, out) for line in COMMANDS.strip().splitlines()},
            flags=flags(),
            signatures=record.signatures(),
            attributes=attributes(),
            generated={name: record.generated(name) for name in ("turbine", "plant")},
            stored=json.loads(json.dumps(stored_work())),
            links=TABS | {"tour": screens()},
        )
