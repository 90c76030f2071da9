import random
import re

import numpy as np
import pytest

from engine import TsarError
from engine.formats import parse_network, read_network
from engine.formats.dialects.spudd import reader as spudd
from tests.support.networks import brute_joint, brute_table, lookup

PUBLIC = ["coffee.dat", "coffee2po.dat", "factory.dat", "sysadmin_inst_mdp__1.spudd"] + [
    f"{name}_inst_pomdp__1.sperseus"
    for name in ("elevators", "game_of_life", "navigation", "sysadmin")
]
WILD = ["coffee3po.txt", "robot.txt"] + [
    f"{name}_inst_mdp__1.spudd" for name in ("crossing_traffic", "navigation", "recon")
]


def nested_lists(text):
    stack = [[]]
    for token in re.findall(r"[()\[\]]|[^\s()\[\]]+", re.sub("//.*", "", text)):
        if token in "([":
            stack.append([])
        else:
            item = stack.pop() if token in ")]" else token
            stack[-1].append(item)
    return stack[0]


def between(items, start, end):
    for index in (index for index, item in enumerate(items) if item == start):
        yield items[index + 1], items[index + 2 : items.index(end, index)]


def value_in_text(tree, state, own, diagrams):
    """Follows the file's own brackets to one number. `own` is the position in a list of them."""
    head = tree[0]
    if len(tree) == 1 and head not in diagrams and not re.match(r"-?[\d.]", head):  # built in
        if head.startswith("SAME"):
            return float(state[head[4:]] == state[head[4:] + "'"])
        return float(any(name[:-1] + x == head for name, x in state.items() if name[-1] == "'"))
    if head in ("+", "*"):
        parts = [value_in_text(part, state, own, diagrams) for part in tree[1:]]
        return np.sum(parts) if head == "+" else np.prod(parts)
    if re.match(r"-?[\d.]", head):
        return float(tree[own if len(tree) > 1 else 0])
    below = diagrams[head][0] if len(tree) == 1 else dict(tree[1:]).get(state[head], ["0"])
    return value_in_text(below, state, own, diagrams)


@pytest.mark.parametrize("name", PUBLIC + WILD)
def test_every_action_matches_the_files_own_text(request, name, monkeypatch):
    """Read alone, and as one value of the decision, where its reward must match too."""
    corpus = request.getfixturevalue("wild" if name in WILD else "corpus")
    text = (corpus / name).read_text()
    items, rng = nested_lists(text), random.Random(0)
    diagrams, actions = (dict(between(items, word, f"end{word}")) for word in ("dd", "action"))
    assert read_network(corpus / name).actions == tuple(actions)
    model = spudd.parse(text)
    monkeypatch.setattr(spudd, "parse", lambda _: model)  # the same for every action
    whole = read_network(corpus / name, all_actions=True).network
    assert whole.variables["Action"] == tuple(actions)
    for index, (action, body) in enumerate(actions.items()):
        network = read_network(corpus / name, action=action).network
        for _ in range(20):
            before, after = (
                {v: rng.choice(vs) for v, vs in network.variables.items()} for _ in "ab"
            )
            ours = {v + "'": network.values(v).index(x) for v, x in before.items()}
            ours |= {v: network.values(v).index(x) for v, x in after.items()}
            ours["Action'"] = index
            chosen_in = {v: ours[v + "'"] for v in whole.variables}
            reward, cost = (
                value_in_text(part[part.index(word) + 1], before, 0, diagrams)
                if word in part
                else 0
                for part, word in ((items, "reward"), (body, "cost"))
            )
            earned = sum(lookup(tree, chosen_in)[0] for tree in whole.rewards.values())
            assert earned == pytest.approx(reward - cost)
            for variable, values in network.variables.items():
                unprimed = after if name == "coffee2po.dat" and variable == "wetp" else before
                theirs = unprimed | {v + "'": x for v, x in after.items()}
                row = np.array(
                    [
                        value_in_text(
                            body[body.index(variable) + 1],
                            theirs | {variable + "'": x},
                            i,
                            diagrams,
                        )
                        for i, x in enumerate(values)
                    ]
                )
                row = row / row.sum() if "unnormalised" in items else row
                assert np.allclose(lookup(network.cpts[variable], ours), row, 0, 1e-12)
                assert lookup(whole.cpts[variable], ours) == lookup(network.cpts[variable], ours)


def test_initial_beliefs_sensors_and_notes(corpus):
    coffee = read_network(corpus / "coffee2po.dat")
    assert coffee.network.initial["r"] == pytest.approx((0.1, 0.3, 0.6))
    assert coffee.network.sensors == ("wetp",) and "reward" in str(coffee.notes[-1])
    navigation = read_network(corpus / "navigation_inst_pomdp__1.sperseus").network
    assert (navigation.initial["min_x"], navigation.initial["first_step"]) == ((1, 0), (0, 1))
    assert any(
        "assumed uniform" in note.cause for note in read_network(corpus / "coffee.dat").notes
    )


TEXT = """(variables (x a b) (y a b))
(observations (o yes no))
dd flip (x (a (x' (a (0)) (b (1)))) (b (x' (a (1)) (b (0))))) enddd
init [* (x (a (y (a (0.1)) (b (0.3)))) (b (y (a (0.6)) (b (0)))))]
action stay 0.5
  x [+ [* (0.75) (SAMEx)] [* (0.25) (flip)]]
  y (y' (a (x' (a (0.2)) (b (0.4)))) (b (x' (a (0.8)) (b (0.6)))))
  observe o (y (a (x' (a (1 0)) (b (0.5 0.5)))) (b (0 1))) endobserve
endaction
reward (0) discount 0.9
"""


def test_sums_products_joint_beliefs_and_the_meaning_of_a_prime():
    network = parse_network(TEXT).network
    assert brute_table(network, "x", ["x'"]).tolist() == [[0.75, 0.25], [0.25, 0.75]]
    assert brute_table(network, "y", ["x"]).tolist() == [[0.2, 0.8], [0.4, 0.6]]
    assert network.parents("o") == ("y'", "x") and network.cpts["o"].variable == "y'"
    assert np.allclose(brute_joint(network.first_slice).sum(axis=2), [[0.1, 0.3], [0.6, 0]])


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ("(flip)]", "(flop)]", "line 6: Unknown dd flop. Did you mean flip"),
        ("(0.75)", "(0.5)", "line 6: .* sums to 0.75"),
        ("[+", "[@", "line 6: Expected a supported operator"),
        (" (b (0 1))", "", "line 8: In the tree of o, where y' = b: the leaf sums to 0,"),
        ("dd flip (x (a (x' (a (0))", "dd flip (x (a (x' (a (flip))", "nesting"),
    ],
)
def test_errors(old, new, message):
    with pytest.raises(TsarError, match=message):
        parse_network(TEXT.replace(old, new))


def test_an_unknown_action_suggests_the_nearest():
    with pytest.raises(TsarError, match=r"Unknown action sty. Did you mean stay"):
        parse_network(TEXT, action="sty")
