"""Records what commit f933d56 saves, stores and answers. Run it once, in a checkout of that commit:

    python -m tests.released.record_f933d56 tests/released/f933d56

It needs the files in that folder's `inputs`. The recordings are never made again.
"""

import json
import os
import shutil
import subprocess
import sys
import tempfile
from dataclasses import replace
from pathlib import Path
from urllib.parse import parse_qsl

import engine
import explorer
import sample_networks
from tests.released import record, record_f4c9d04

COMMANDS = """
info orchard
info files/pump.yaml
convert files/frost.yaml {out}/frost.yaml.gz
diff files/frost.yaml files/pruned.yaml
exact files/frost.yaml --evidence files/frost.yaml
simulate files/frost.yaml --evidence files/frost.yaml --seed 5
simulate files/pump.yaml --evidence files/pump.yaml --slices 4 --resample
evaluate files/pump.yaml --exact
evaluate files/pump.yaml --rates cost=-2,litres=1 --policy random --seed 1
evaluate orchard --policy files/policies/orchard.yaml --exact
solve orchard
solve orchard --steps -o {out}/best.yaml --html {out}/orchard.html
solve orchard --budget 5
solve files/orchard.xdsl
solve bakery --query Yeast --evidence files/bakery.csv
solve files/frost.yaml --query Frost --evidence files/frost.yaml
solve umbrella --query Rain --slices 3
solve files/pump.yaml
solve files/pump.yaml --rates cost=-2,litres=1 --slices 2
solve ../f4c9d04/files/machine.yaml --slices 4
prune files/frost.yaml --loss 0.001 -o {out}/pruned.yaml
prune diagnosis --loss 0.01
prune paper --loss 0.05 --slices 10
prune paper --loss 0.02 --only O --slices 5
fit files/frost.yaml --cases files/frost.csv -o {out}/fitted.yaml
fit files/frost.yaml --cases files/frost.csv --only Ice --smoothing 0.5
fit files/frost.yaml --cases files/frost.csv --grow
fit files/frost.yaml --cases files/gaps.csv
fit --cases files/frost.csv -o {out}/new.yaml
fit --cases files/ages.csv --cuts Age=18,65
fit umbrella --cases files/sequences.csv
"""
ALL_COMMANDS = """
check convert diff draw evaluate exact explore fit generate info integrate lesson prune reverse
schedule sensitivity simulate solve study
"""
LINKS = """
page=home
page=network&sample=bayes&variable=Test
page=reverse&sample=bayes
page=reverse&sample=bayes&parent=Disease&child=Test&step=2&tables=1
page=reverse&sample=umbrella&view=integrate-evidence
page=reverse&sample=bakery&view=solve
page=reverse&sample=bakery&variable=Yeast&view=solve-ask-move-2-hand
page=reverse&sample=orchard&view=solve-best-move-1-reversal
page=reverse&sample=bayes&view=practice-7
page=reverse&sample=bayes&view=practice-solve-3
page=reverse&sample=bayes&view=practice-own
page=sample-graphs&sample=umbrella&view=graphs
page=sample-graphs&sample=umbrella&view=skipping
page=simulate&sample=umbrella&view=draws
page=simulate&sample=umbrella&view=one-trial
page=simulate&sample=umbrella&view=weights
page=simulate&sample=umbrella&view=race
page=simulate&sample=paper&view=the-papers-experiment
page=policies&sample=orchard&view=compare
page=policies&sample=orchard&view=edit
page=debug&sample=bayes&view=edit
page=debug&sample=bayes&view=edit-the-text
page=debug&sample=bayes&view=findings
page=debug&sample=bayes&view=probe
page=debug&sample=bayes&view=prune
page=debug&sample=bayes&view=cases
page=debug&sample=bayes&view=sensitivity
page=debug&sample=bayes&view=diff
"""


def sample(name):
    return engine.load(sample_networks.path(name))


def plain(network):
    """A network as data, with the sections of format 3."""
    sections = ("once", "terminal", "criteria", "rates", "saved_evidence", "notes", "value_notes")
    added = {name: getattr(network, name) for name in sections} | {
        "arcs": network.declared_arcs,
        "initial arcs": network.initial_arcs,
        "initial rewards": {n: record.plain_tree(t) for n, t in network.initial_rewards.items()},
    }
    return record_f4c9d04.plain(network) | json.loads(json.dumps(added, default=dict))


def save_files():
    Path("files/policies").mkdir(parents=True)
    pump, frost = engine.load("inputs/pump.yaml"), engine.load("inputs/frost.yaml")
    networks = {
        "pump.yaml": pump,
        "pump.yaml.gz": pump,
        "unrated.yaml": replace(pump, rates={}),
        "pruned.yaml": engine.prune(frost, 0.001).network,
        "solved.yaml": engine.solve(sample("orchard")).network,
        **{f"frost.{kind}": frost for kind in ("yaml", "bif", "bifxml", "net", "xdsl")},
        **{f"orchard.{kind}": sample("orchard") for kind in ("yaml", "bifxml", "net", "xdsl")},
    }
    for name, network in networks.items():
        engine.save(network, f"files/{name}")
    record.answer("solve orchard -o {out}/orchard.yaml", "files/policies")
    return {name: plain(engine.load(f"files/{name}")) for name in networks}


def save_cases():
    import pandas as pd

    from explorer.cli import main

    shutil.copy(sample_networks.observations_path("bakery"), "files")
    for line in (
        "generate files/frost.yaml --cases 300 -o files/frost.csv",
        "generate umbrella --cases 10 --slices 6 -o files/sequences.csv",
    ):
        try:
            main(line.split())
        except SystemExit as stop:
            assert not stop.code
    cases = pd.read_csv("files/frost.csv")
    cases.assign(Frost=cases["Frost"].mask(cases.index % 5 == 0)).to_csv(
        "files/gaps.csv", index=False
    )
    ages = [{"Age": age, "Works": "yes" if 18 <= age < 65 else "no"} for age in range(5, 90)]
    pd.DataFrame(ages * 2).to_csv("files/ages.csv", index=False)


def attributes():
    """The public attributes of the results that this release added or changed."""
    import pandas as pd

    bayes = sample("bayes")
    cases = pd.DataFrame({name: list(values) for name, values in bayes.variables.items()})
    solution = engine.solve(sample("orchard"))
    results = {
        "solution": solution,
        "pruning": engine.prune(bayes, 0.01),
        "fitting": engine.fit(bayes, cases),
        "check": engine.check(bayes, cases),
        "sensitivity": engine.sensitivity(bayes, "Disease", "present", target=0.5),
        "diff": engine.diff(bayes, bayes),
    }
    found = {kind: [a for a in dir(value) if a[0] != "_"] for kind, value in results.items()}
    return record_f4c9d04.attributes() | found


def flags():
    def help_on(command):
        asked = [sys.executable, "-m", "explorer", command, "--help"]
        return subprocess.check_output(asked, text=True)

    return {name: record_f4c9d04.flags_in(help_on(name)) for name in ALL_COMMANDS.split()}


def visit(link):
    """Runs the app, with no browser. Returns the address that it settles on, and its errors."""
    from streamlit.testing.v1 import AppTest

    app = AppTest.from_file(str(Path(explorer.__file__).with_name("app.py")), default_timeout=120)
    app.query_params.update(parse_qsl(link))
    app.run()
    alerts = [each.proto.body for each in app.get("html") if 'role="alert"' in each.proto.body]
    address = {k: v if isinstance(v, str) else v[0] for k, v in app.query_params.items()}
    return address, alerts + [each.message for each in app.exception]


def seen_in(work):
    """What a person would find in the open document."""
    return record_f4c9d04.seen_in(work) | {"network": plain(work.network)}


def stored_and_carried_work():
    """The browser's stores after one person's visit, and a link to each of their documents."""
    import pandas as pd
    from explorer.controls.progress import Progress
    from explorer.workspace.carrying import link_to
    from explorer.workspace.syncing import Courier

    from explorer.workspace import Move, Workspace, building, case_file, read_source, sample_source
    from explorer.workspace.shared import INTEREST

    work, held, carried = Workspace(sample_source("paper")), {}, {}

    def upload(path):
        work.open(read_source(Path(path).name, Path(path).read_bytes()))

    def note():
        held[work.document.id] = seen_in(work)
        carried[work.name] = {"link": link_to(work, "http://localhost:8501"), "sent": sent(work)}

    work.apply(Move("A", "O"))
    work.turn_to("reverse")
    work.pick_arc(("B", "O"), (Move("C", "O"),))
    work.playhead.index = 4
    INTEREST.set(work, ["F"])
    note()
    upload("inputs/pump.yaml")
    heed = engine.split("Noise", [engine.Leaf((1.0, 0.0)), engine.Leaf((0.0, 1.0))])
    work.set_policies({"Heed": {"Buy": engine.Leaf((0.0, 1.0)), "Service": heed}}, "a policy")
    building.set_rate(work, "litres", "2")
    building.set_note(work, "Pump", "By the well")
    work.turn_to("policies", "compare")
    note()
    upload("files/frost.xdsl")
    building.add_arc(work, "Sky", "Ice")
    work.observe(pd.DataFrame({"Ice": ["black"]}))
    case_file.load(work, "log.csv", b"Sky,Ice\nclear,black\ncloudy,none\n")
    building.rename(work, "Wind", "Breeze")
    work.travel(-1)
    work.turn_to("debug", "diff")
    note()
    names = record_f4c9d04.screens()
    Progress(names[8], names[:9], list(filter(record_f4c9d04.asks, names[:8]))).keep(work)
    message = Courier(work).message()
    stores = {
        save["id"]: {key: save[key] for key in ("record", "parts")} for save in message["saves"]
    }
    return {"documents": stores, "visitor": message["visitor"], "held": held}, carried


def sent(work):
    """What a link that carries the open network must hand over."""
    from explorer.workspace.shared import INTEREST

    seen = seen_in(work)
    return {key: seen[key] for key in ("network", "observations", "policies")} | {
        "interest": INTEREST.get(work),
        "view": [work.page, work.view, work.arc, work.detour, work.playhead.index],
    }


if __name__ == "__main__":
    os.chdir(sys.argv[1])
    with tempfile.TemporaryDirectory() as out:
        files = save_files()
        save_cases()
        stored, carried = json.loads(json.dumps(stored_and_carried_work()))
        record.write(
            files=files,
            commands={line: record.answer(line, out) for line in COMMANDS.strip().splitlines()},
            flags=flags(),
            signatures=record.signatures(),
            attributes=attributes(),
            generated={name: record.generated(name) for name in ("umbrella",)},
            stored=stored,
            carried=carried,
            screens={"tour": record_f4c9d04.screens()},
            links={link: visit(link)[0] for link in LINKS.split()},
        )
