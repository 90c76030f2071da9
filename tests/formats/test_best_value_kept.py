"""A trip through any format keeps a model's best value, or the writer lists why not."""

import random
from dataclasses import replace

import pyagrum
import pytest

import engine
from engine import Leaf, Network
from engine.formats import dump_network, parse_network
from engine.policies import even
from engine.rewards import scaled
from engine.trees import renamed
from engine.trees import tested as parents_tested
from tests.support.diagrams import enumerated, random_diagram, random_reward
from tests.support.networks import random_tree

pytestmark = pytest.mark.filterwarnings("ignore::UserWarning")
KINDS = ["yaml", "xmlbif", "hugin", "xdsl"]
FORMS = [*((kind, False) for kind in KINDS), ("hugin", True), ("xdsl", True)]
AWKWARD = ["U1", "U2", "X_0", "Xt", "T_X", "node", "a b", "a_b", "größe", "<5", "1st", "t", "X"]
AWKWARD += ["Pump10", "x-y", "data", "A&B", "XPrev"]


def trip(network, kind, temporal=False):
    """The network as it opens again, and the losses that can change its value."""
    text, notes = dump_network(network, kind, temporal)
    losses = [note.cause for note in notes if note.kind == "left-out"]
    return parse_network(text, dynamic=network.dynamic).network, losses


def best(network):
    if not network.decisions:
        return engine.evaluate(network, exact=True).value
    return engine.solve(network, steps=False).value


def disguised(network, rng):
    """With awkward names, and with the variables and rewards listed in another order."""
    nodes = [*network.variables, *network.rewards]
    names = dict(zip(nodes, rng.sample(AWKWARD, len(nodes)), strict=True))
    names |= {f"{old}'": f"{new}'" for old, new in names.items()}

    def each(old):
        return tuple(names[name] for name in old)

    def shuffled(section, change):
        return {names[n]: change(section[n]) for n in rng.sample(list(section), len(section))}

    def trees(section):
        return None if section is None else shuffled(section, lambda tree: renamed(tree, names))

    return replace(
        network,
        variables=shuffled(network.variables, tuple),
        **{key: trees(getattr(network, key)) for key in ("cpts", "initial", "rewards")},
        **{
            key: each(getattr(network, key)) for key in ("sensors", "decisions", "once", "terminal")
        },
        declared_arcs=shuffled(network.declared_arcs, each),
    )


def random_model(seed):
    """Over three slices: an MDP, or one with sensors or declared arcs, and one-off parts."""
    rng = random.Random(seed)
    order = rng.sample(["A", "B", "C", "D", "E"], 5)
    decisions = rng.sample(["D", "E"], 2)
    before = {f"{name}'": 2 for name in order}
    cpts, initial, arcs = {}, {}, {}
    sight = rng.choice(["mdp", "sensors", "arcs"])
    once = [name for name in decisions[:1] if rng.random() < 0.3]
    for index, name in enumerate(order):
        earlier = dict.fromkeys(order[:index], 2)
        cpts[name] = even(2) if name in decisions else random_tree(rng, 2, earlier | before, 2, 0.2)
        if name not in decisions:
            initial[name] = random_tree(rng, 2, earlier, 1, 0.2)
        elif sight == "arcs":
            known = earlier if name in once else earlier | before
            arcs[name] = tuple(other for other in known if rng.random() < 0.3)
    now, unit = dict.fromkeys(order, 2), rng.choice([1, 1, 1e-8])
    rewards = {"R": random_reward(rng, now), "Q": random_reward(rng, now | before)}
    rewards["S"] = random_reward(rng, now)
    timing = rng.choice(["always", "once", "terminal"])
    return Network(
        dict.fromkeys(order, ("no", "yes")),
        cpts,
        initial,
        sensors=rng.sample("ABC", 2) if sight == "sensors" else (),
        decisions=decisions,
        rewards={name: scaled(tree, unit) for name, tree in rewards.items()},
        declared_arcs=arcs,
        once=(*once, *["S"] * (timing == "once")),
        terminal=["S"] * (timing == "terminal"),
        discount=rng.choice([1, 0.9]),
        horizon=3,
    )


@pytest.mark.parametrize("seed", range(30))
def test_a_random_diagram_keeps_its_best_value(seed):
    rng, plain = random.Random(seed), random_diagram(seed)
    plain = replace(
        plain, cpts={**plain.cpts, **{d: even(len(plain.values(d))) for d in plain.decisions}}
    )
    assert best(plain) == pytest.approx(enumerated(plain))
    network = replace(plain, decisions=rng.sample(plain.decisions, len(plain.decisions)))
    network = disguised(network, rng)
    wanted = best(network)
    for kind in KINDS:
        again, losses = trip(network, kind)
        assert not losses and best(again) == pytest.approx(wanted), kind
    assert "written as chance variables" in trip(network, "bif")[1][0]


@pytest.mark.parametrize("seed", [*range(22), 34, 86])
def test_a_random_dynamic_model_keeps_its_best_value_or_the_loss_is_listed(seed):
    network = disguised(random_model(seed), random.Random(seed))
    wanted, whole = best(network), 0
    for kind, temporal in FORMS:
        again, losses = trip(network, kind, temporal)
        if not losses:
            assert best(again) == pytest.approx(wanted, rel=1e-9, abs=1e-18), (kind, temporal)
            whole += 1
    assert whole


@pytest.mark.parametrize(("kind", "temporal"), FORMS)
@pytest.mark.parametrize(
    ("name", "value"), [("order", 10), ("mdp", 67.3018), ("tiny", 2.5e-7), ("digits", 29)]
)
def test_the_cases_keep_their_values_with_nothing_left_out(cases, name, value, kind, temporal):
    network = engine.load(cases / f"{name}.yaml")
    again, losses = trip(network, kind, temporal)
    assert not losses and len(again.variables) == len(network.variables)
    assert best(again) == pytest.approx(value, rel=1e-6) == best(network)


def test_hugin_is_given_arcs_from_all_that_a_decision_remembers(cases):
    text, _ = dump_network(engine.load(cases / "genie_remembers.xdsl"), "hugin")
    assert "potential (Second | Coin First)" in text
    reading = parse_network(text)
    assert not any("remember" in note.cause for note in reading.notes)
    limid = pyagrum.ShaferShenoyLIMIDInference(engine.to_pyagrum(reading.network, diagram=True))
    limid.makeInference()
    assert limid.MEU()["mean"] == pytest.approx(10)


def test_a_hugin_file_says_what_hugin_would_forget_and_is_saved_as_it_was(cases):
    text = (cases / "hugin_limid.net").read_text()
    reading = parse_network(text)
    assert "Coin → Second and First → Second), so the best value in Hugin may be lower" in (
        reading.notes[-1].cause
    )
    assert dump_network(reading.network, "hugin") == (text, [])


@pytest.mark.parametrize("kind", ["hugin", "xdsl"])
def test_an_edited_file_gets_an_arc_once_its_decisions_change_places(cases, kind):
    text = (cases / "hugin_limid.net").read_text()
    if kind == "xdsl":
        text = (cases / "genie_remembers.xdsl").read_text()
        text = text.replace('"t"/><parents>First</parents>', '"t"/>')
    network = replace(parse_network(text).network, decisions=("Second", "First"))
    saved, _ = dump_network(network, kind)
    assert best(parse_network(saved).network) == best(network) == 5
    assert "LIMID" in saved  # the file's comment


def test_a_policy_that_peeks_gives_no_knowledge_unless_that_is_listed(cases):
    network = replace(engine.load(cases / "order.yaml"), decisions=("Stock", "Advertise"))
    peeking = engine.split("Demand", [Leaf((1, 0)), Leaf((0, 1))])
    network = replace(network, cpts={**network.cpts, "Stock": peeking})
    assert parents_tested(network.cpts["Stock"]) == ("Demand",)
    assert best(trip(network, "xdsl")[0]) == best(network) == 5
    assert "makes it known: Demand → Stock" in trip(network, "hugin")[1][0]


def test_clones_of_decisions_and_utilities_are_named(cases):
    _, notes = dump_network(engine.load(cases / "hugin_clone_of_decision.yaml"), "hugin", True)
    assert any("chance nodes only" in n.cause and "Fix and Light" in n.cause for n in notes)
