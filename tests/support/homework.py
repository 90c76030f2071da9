"""Works a homework sheet out from its HTML alone, by enumeration, with nothing of the product."""

import re
from html.parser import HTMLParser
from itertools import product
from math import prod
from xml.etree.ElementTree import TreeBuilder

YES_NO = ("yes", "no")


class _Reader(HTMLParser):
    def __init__(self):
        super().__init__()
        self.builder = TreeBuilder()
        self.handle_data = self.builder.data
        self.handle_endtag = self.builder.end

    def handle_starttag(self, tag, attributes):
        self.builder.start(tag, dict(attributes))
        if tag == "input":
            self.builder.end(tag)


def sections(html):
    reader = _Reader()
    reader.feed(html[html.index("<main") : html.index("</main>") + len("</main>")])
    return [Section(each) for each in reader.builder.close().iter("section")]


def text(element):
    return "".join(element.itertext()).replace("\xa0", " ")


def tree_in(element):
    """A number, or (variable, {value: tree})."""
    if (branches := element.find("ul")) is None:
        number = re.match(r"(?:yes|reward) (−?[\d.]+)", text(element.find("span")))[1]
        return float(number.replace("−", "-"))
    tests = [(item.text.strip().split(" = "), tree_in(item)) for item in branches]
    return tests[0][0][0], {value: below for (_, value), below in tests}


def stated(words):
    return dict(re.findall(r"([\w']+) = (yes|no)", words))


def worlds(names):
    names = sorted(names)
    return [dict(zip(names, values, strict=True)) for values in product(YES_NO, repeat=len(names))]


def walk(tree, world):
    """The tests that are met, and the leaf."""
    met = []
    while isinstance(tree, tuple):
        met.append((tree[0], world[tree[0]]))
        tree = tree[1][world[tree[0]]]
    return met, tree


def holds(condition, world):
    """Of a condition as the key writes it."""
    return any(stated(term).items() <= world.items() for term in condition.split(" or "))


class Section:
    def __init__(self, element):
        self.statement = text(element.find("p"))
        self.arcs = re.findall(r"([\w']+) → (\w+)", text(element.find(".//*[@class='arcs']/p")))
        self.drawn = {each.text for each in element.iter("text")}
        self.drawn_arcs = len(element.findall(".//g[@class='edge']"))
        self.trees = {
            figure[0].text.split()[-1]: tree_in(figure)
            for figure in element.findall(".//figure[@class='outline']")
        }
        asked = element.findall(".//*[@data-question]")
        self.prompts = {each.get("data-question"): text(each).split("?")[0] for each in asked}
        self.ticks = [box.get("value") for box in element.findall(".//input[@type='checkbox']")]
        self.names = {name for arc in self.arcs for name in arc}

    def parents(self, name):
        return {parent for parent, child in self.arcs if child == name}

    def chance(self, world, owners):
        chances = ((walk(self.trees[name], world)[1], world[name]) for name in owners)
        return prod(p if value == "yes" else 1 - p for p, value in chances)

    def probability(self, event, given):
        """A variable without a tree is a root, whose own chances cancel."""

        def total(fixed):
            free = self.names - fixed.keys()
            return sum(self.chance(each | fixed, self.trees) for each in worlds(free))

        return total(given | event) / total(given)

    def asked_probability(self, id):
        event, given = re.search(r"P\((.*) \| (.*)\)", self.prompts[id]).groups()
        return self.probability(stated(event), stated(given))

    def answers(self):
        """By question: a number, a set of ticks, or for a condition a list of (world, truth)."""
        kind = next(iter(self.prompts)).split("-")[0]
        return dict(zip(self.prompts, getattr(self, f"_{kind}")(), strict=True))

    def _arcs(self):
        a, o = re.search(r"(\w) → (\w) is reversed", self.statement).groups()
        every = (self.parents(a) | self.parents(o)) - {a}
        added = {f"{p} → {end}" for end in (a, o) for p in every - self.parents(end)}
        assert added < set(self.ticks)
        return added, 2 ** (len(every) + 1)

    def _reversal(self):
        a, o = re.search(r"(\w+) → (\w+)", self.statement).groups()
        leaves = set()  # a new leaf is a way to read the old ones
        for world in worlds(self.names - {a, o}):
            paths = [walk(self.trees[o], world | {a: value})[0] for value in YES_NO]
            prior = walk(self.trees[a], world)[0] if paths[0] != paths[1] else None
            leaves.add(repr((paths, prior)))
        return len(leaves), *(self.asked_probability(f"reversal-equation-{n}") for n in (1, 2))

    def _query(self):
        return [self.asked_probability("query-posterior")]

    def _decision(self):
        act = self.statement.split()[0]
        rewards = re.search(r"reward is (\w+) plus (\w+)", self.statement).groups()
        chance, known = self.trees.keys() - set(rewards), self.parents(act)

        def earned(fixed):
            every = (each | fixed for each in worlds(chance - known))
            return sum(
                self.chance(w, chance) * walk(self.trees[r], w)[1] for w in every for r in rewards
            )

        cases = [(w, *(earned(w | {act: value}) for value in YES_NO)) for w in worlds(known)]
        assert all(abs(yes - no) > 0.1 for _, yes, no in cases)
        return [(w, yes > no) for w, yes, no in cases], sum(max(yes, no) for _, yes, no in cases)

    def _weight(self):
        values = stated(self.statement)
        sensor = re.search(r"(\w+) is a sensor", self.statement)[1]
        earlier = {name: value for name, value in values.items() if name.endswith("'")}
        return self.chance(values, [sensor]), self.probability({sensor: values[sensor]}, earlier)

    def _graph(self):
        [(owner, tree)], shapes = self.trees.items(), set()

        def shape(node):
            if not isinstance(node, tuple):
                return "draw"
            shapes.add(found := (node[0], *(shape(node[1][value]) for value in YES_NO)))
            return found

        shape(tree)
        parent = re.search(r"value of (\w)", self.prompts["graph-needed"])[1]
        every = worlds(self.parents(owner))
        return len(shapes), [(w, parent in dict(walk(tree, w)[0])) for w in every]

    def _skip(self):
        name = re.search(r"When can (\w)", self.prompts["skip-condition"])[1]

        def is_unread(world):
            earlier = {f"{each}'": value for each, value in world.items()}
            return all(f"{name}'" not in dict(walk(t, earlier)[0]) for t in self.trees.values())

        return [[(world, is_unread(world)) for world in worlds(self.trees)]]


def agrees(keyed, worked):
    if isinstance(worked, set):
        return set(keyed) == worked
    if isinstance(worked, list):
        return all(holds(keyed, world) == truth for world, truth in worked)
    return abs(keyed - worked) < 1e-9
