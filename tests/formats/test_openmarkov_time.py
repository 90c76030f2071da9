"""OpenMarkov's Markov models: which slice repeats, and numeric variables that count."""

import pytest

import engine
from engine.formats import parse_network
from tests.formats.test_openmarkov import changed, value

pytestmark = pytest.mark.filterwarnings("ignore::UserWarning")


def named(text, tag="Variable"):
    name, _, t = text.partition("@")
    return f'<{tag} name="{name}"' + (f' timeSlice="{t}"' if t else "")


def potential(kind, names, body="", more=""):
    listed = "".join(f"{named(name)}/>" for name in names.split())
    return f'<Potential type="{kind}"{more}><Variables>{listed}</Variables>{body}</Potential>'


def table(names, numbers):
    return potential("Table", names, f"<Values>{numbers}</Values>")


def delta(name, amount):
    return potential("Delta", name, f"<NumericValue>{amount}</NumericValue>")


def tree(name, top, branches):
    """A branch is a state, or an interval such as [0 2)."""

    def test(text):
        if text[0] not in "[(":
            return f'<States><State name="{text}"/></States>'
        sides = "right" if text[0] == "[" else "left", "left" if text[-1] == "]" else "right"
        ends = zip(text[1:-1].split(), sides, strict=True)
        both = "".join(f'<Threshold value="{at}" belongsTo="{side}"/>' for at, side in ends)
        return f"<Thresholds>{both}</Thresholds>"

    body = "".join(f"<Branch>{test(text)}{below}</Branch>" for text, below in branches.items())
    return potential("Tree/ADD", name, f"{named(top, 'TopVariable')}/><Branches>{body}</Branches>")


def model(*potentials, chance="", numeric="", utility="", decision="", links=(), head="", tail=""):
    states = '<States><State name="no"/><State name="yes"/></States>'
    kinds = [(chance, "finiteStates", "chance"), (decision, "finiteStates", "decision")]
    kinds += [(numeric, "numeric", "chance"), (utility, "numeric", "utility")]
    variables = "".join(
        f'{named(name)} type="{kind}" role="{role}">{states * (kind != "numeric")}</Variable>'
        for names, kind, role in kinds
        for name in names.split()
    )
    arcs = "".join(f'<Link directed="true">{named(a)}/>{named(b)}/></Link>' for a, b in links)
    return parse_network(
        f'<ProbModelXML><ProbNet type="MID">{head}<Variables>{variables}</Variables>'
        f"<Links>{arcs}</Links><Potentials>{''.join(potentials)}</Potentials></ProbNet>{tail}"
        "</ProbModelXML>"
    )


def earned(reading, slices):
    return list(engine.evaluate(reading.network, slices=slices, exact=True).by_slice)


def shift(name):
    return potential("CycleLengthShift", f"{name}@1 {name}@0")


def steps(top, amounts):
    return tree("U@0", top, {text: table("U@0", amount) for text, amount in amounts.items()})


@pytest.mark.parametrize(
    ("name", "slices", "right"),
    [("last_slice_repeats", None, 32), ("no_options", 5, 15), ("timeless_reads_slice_1", None, 8)],
)
def test_the_slices_are_expanded_as_openmarkov_does(cases, name, slices, right):
    assert value(changed(cases, name).network, slices=slices) == pytest.approx(right)


@pytest.mark.parametrize("transition", ["BEGINNING", "END"])
def test_a_timeless_utility_is_not_discounted(cases, transition):
    swaps = ('value="0" unit', 'value="0.5" unit'), ("BEGINNING", transition)
    assert value(changed(cases, "timeless_reads_slice_1", *swaps).network) == pytest.approx(8)


def test_a_node_is_copied_only_forward():
    amounts = table("U@0", 1), table("U@2", 10), table("V@3", 100), table("W@0", 7)
    later = table("W@1", 0), table("W@2", 1000)
    reading = model(
        table("X@0", "1 0"), *amounts, *later, chance="X@0", utility="U@0 U@2 V@3 W@0 W@1 W@2"
    )
    assert earned(reading, 5) == [0, 1, 1010, 1110, 1110]


def test_same_as_previous_reads_its_own_slice():
    flips = table("X@0", "1 0"), table("X@1 X@0", "0 1 1 0"), table("Y@0 X@0", "1 0 0 1")
    paid = table("U@0 Y@0", "0 5"), potential("SameAsPrevious", "U@1")
    reading = model(*flips, *paid, chance="X@0 X@1 Y@0", utility="U@0 U@1")
    assert earned(reading, 4) == [0, 5, 0, 5]


@pytest.mark.parametrize(
    ("decisions", "link", "why"),
    [("D@2", ("X@0", "X@1"), "not made in slice 1"), ("D", ("X@1", "D"), "once X .1. is known")],
)
def test_a_decision_that_two_slices_cannot_hold_is_refused(decisions, link, why):
    tables = table("X@0", "1 0"), table("X@1", "0 1")
    with pytest.raises(engine.TsarError, match=why):
        model(*tables, chance="X@0 X@1", decision=decisions, links=[link])


def test_a_counter_of_slices_is_a_discrete_variable(cases):
    network = changed(cases, "cycle_counter").network
    assert network.values("Age") == ("0", "1", "2", "over 2")
    working = engine.exact(network, slices=5, interest=["Pump"]).estimates["Pump", "ok"]
    assert list(working) == pytest.approx([1, 0.9, 0.81, 0.405, 0.2025])


def test_a_counter_grows_by_the_cycle_and_a_threshold_has_its_side():
    paid = steps("Age@0", {"[0 4.6]": 1, "(4.6 4.8)": 2, "[4.8 Infinity)": 3})
    head = '<TimeUnit unit="YEAR" Value="0.1"/>'
    reading = model(
        delta("Age@0", 4.4), shift("Age"), paid, numeric="Age@0 Age@1", utility="U@0", head=head
    )
    assert earned(reading, 7) == [0, 1, 1, 2, 3, 3, 3]


def test_a_tree_resets_a_counter():
    restarts = tree("T@1", "T@0", {"[0 2)": shift("T"), "[2 Infinity)": delta("T@1", 0)})
    paid = steps("T@0", {"[0 0]": 9, "(0 Infinity)": 1})
    reading = model(delta("T@0", 0), restarts, paid, numeric="T@0 T@1", utility="U@0")
    assert earned(reading, 7) == [0, 1, 1, 9, 1, 1, 9]


def test_an_age_is_the_sum_of_a_finding_and_a_counter():
    finding = '<Finding variable="Entry" numericValue="60.0"/>'
    reading = model(
        potential("Uniform", "Entry"),
        delta("T@0", 0),
        shift("T"),
        potential("Sum", "Age@0 Entry T@0"),
        steps("Age@0", {"[0 62)": 1, "[62 64)": 2}),
        numeric="Entry T@0 T@1 Age@0",
        utility="U@0",
        tail=f"<Evidence><EvidenceCase>{finding}</EvidenceCase></Evidence>",
    )
    assert earned(reading, 8) == [0, 1, 2, 2, 2, 2, 2, 2]
    assert any("no branch where Age [0] is 64 or over 64" in n.cause for n in reading.notes)


def test_version_1_has_parameters_for_an_exact_utility():
    body, exact = (
        '<Functions>"1" "1"</Functions><Parameters>3 8</Parameters>',
        ' distribution="Exact"',
    )
    paid = potential("UnivariateDistr", "U@0 X@0", body, exact)
    assert earned(model(table("X@0", "0 1"), paid, chance="X@0", utility="U@0"), 2) == [0, 8]


@pytest.mark.parametrize(
    ("start", "threshold", "why"),
    [
        (potential("Uniform", "T@0"), 2, "continuous"),
        (potential("LinearCombination", "T@0"), 2, "continuous"),
        (delta("T@0", 0), 1e9, "more than the limit of 1,500 values"),
    ],
)
def test_other_numeric_variables_are_refused(start, threshold, why):
    paid = steps("T@0", {f"[0 {threshold})": 1})
    with pytest.raises(engine.TsarError, match=why):
        model(start, shift("T"), paid, numeric="T@0 T@1", utility="U@0")


def test_a_therapy_is_chosen_once_for_a_product_of_utilities_that_tests_age_twice():
    young = steps("Age@0", {"[50 51]": 8, "(51 53)": 4})
    by_age = tree("U@0", "Age@0", {"[0 53)": young, "[53 Infinity)": table("U@0", 1)})
    reading = model(
        delta("Age@0", 50),
        shift("Age"),
        by_age,
        table("Alive@0", "0 1"),
        table("Alive@1 Alive@0 Treat", "1 0 0.5 0.5 1 0 0 1"),
        table("V@0 Alive@0", "0 1"),
        potential("Product", "Life@0 U@0 V@0"),
        table("Cost Treat", "0 -2"),
        chance="Alive@0 Alive@1",
        numeric="Age@0 Age@1",
        utility="U@0 V@0 Life@0 Cost",
        decision="Treat",
    )
    worth = engine.solve(reading.network, slices=4).actions
    assert list(worth.values()) == [pytest.approx({"no": 4 + 1 + 1 / 8, "yes": 8 + 4 + 1 - 2})]
