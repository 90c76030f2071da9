"""What the lesson says, against sums made here."""

import re
from dataclasses import replace
from itertools import product
from math import prod

import pytest

import engine
import sample_networks
from engine.trees import Leaf
from explorer.cli import main
from explorer.controls.lesson_progress import Progress
from explorer.lessons import networks
from explorer.lessons.chapters import CHAPTERS, NEAREST, PARTS
from explorer.lessons.chapters.skipping import joining_pictures
from explorer.lessons.tree_walks import walk_down
from explorer.viewer.lesson import CHAPTER_OF, chapter_data
from explorer.views.reverse.solve.address import Place
from explorer.workspace import Workspace, links, sample_source


@pytest.fixture(scope="module")
def screens():
    return {s["id"]: s for number in range(len(CHAPTERS)) for s in chapter_data(number)["screens"]}


def right_answer(screen):
    [answer] = [answer["text"] for answer in screen["answers"] if answer["right"]]
    return answer


def all_words(screen):
    """With every answer's reason, and every step's caption. Of a dial's captions, the first."""
    exhibit = screen["exhibit"]
    captions = [view["caption"] for view in exhibit.get("views", ())]
    stepped = any(dial["style"] == "steps" for dial in exhibit.get("dials", ()))
    answers = [part for answer in screen["answers"] for part in (answer["text"], answer["why"])]
    links = [link["label"] for link in screen["links"]]
    said = [*screen["text"], screen["task"], *(captions if stepped else captions[:1])]
    return " ".join([screen["title"], *said, *answers, *links])


def captions(screen):
    return [view["caption"] for view in screen["exhibit"]["views"]]


def chance(network, event, *given):
    """By enumeration. Each is written as "Flu = yes"."""

    def total(*events):
        wanted = dict(each.split(" = ") for each in events)
        found = 0
        for values in product(*(range(len(own)) for own in network.variables.values())):
            world = dict(zip(network.variables, values, strict=True))
            if all(network.values(name)[world[name]] == value for name, value in wanted.items()):
                found += prod(walk_down(network.cpts[n], world).leaf[v] for n, v in world.items())
        return found

    return total(event, *given) / total(*given)


def word_count(screens, part):
    return sum(len(all_words(screens[screen.id]).split()) for screen in part.screens)


def test_each_screen_has_one_thing_to_do_and_each_part_a_question_and_an_ending(screens):
    assert len(CHAPTER_OF) == sum(len(part.screens) for part in PARTS)
    *taught, beside = PARTS
    assert beside.title == "Beside the paper" and len(CHAPTER_OF) <= 52
    for part in taught:
        *body, ending = part.screens
        assert any(screen.asks for screen in body)
        assert ending.id.endswith("-end") and screens[ending.id]["links"]
        for screen in body:
            content = screens[screen.id]
            assert bool(content["answers"]) == screen.asks != bool(content["task"])
            assert not screen.asks or right_answer(content)


def test_the_core_is_short_and_each_part_states_enough_time(screens):
    core = PARTS[0]
    assert len(core.screens) <= 16 and word_count(screens, core) <= 1900 and core.minutes == 30
    assert "paper-reversal" in [screen.id for screen in core.screens]
    for part in PARTS[:-1]:
        assert word_count(screens, part) / 150 + len(part.screens) <= part.minutes, part.title


def test_each_screen_that_has_gone_leads_to_one_that_is_there():
    assert set(NEAREST.values()) <= set(CHAPTER_OF) and not set(NEAREST) & set(CHAPTER_OF)


@pytest.mark.parametrize(
    "term",
    [
        *("arc", "leaf", "context", "graft", "reduction", "slice", "prime", "sensor", "evidence"),
        *("trial", "weight", "resampling", "skip", "schedule", "reward", "policy", "split"),
        *("dynamic Bayesian network", "seed", "95% band", "merge", "decision", "actions"),
        *("conditional probability table", "posterior", "context-specific independence"),
        *("barren node", "influence diagram", "likelihood weighting", "effective sample size"),
        *("particle filter", "tree-structured arc reversal", "sample graph", "reader", "query"),
        *("irrelevant", "joint distribution", "Theorem 1", "Theorem 2"),
    ],
)
def test_a_term_is_explained_once_on_the_screen_that_first_uses_it(screens, term):
    using = [
        text for text in map(all_words, screens.values()) if re.search(rf"(?i)\b{term}\b", text)
    ]
    explained = [f"**{term.lower()}**" in text.lower() for text in using]
    assert explained[0] and sum(explained) == 1


def test_the_right_answers(screens):
    assert right_answer(screens["bayes-question"]) == f"{0.1 * 0.9 / (0.09 + 0.9 * 0.05):.0%}"
    commute = networks.load("commute")
    added = set(engine.reverse(commute, "Road", "Arrival").network.arcs()) - set(commute.arcs())
    assert added == {("Arrival", "Road"), ("Hour", "Arrival"), ("Clock", "Road")}
    assert right_answer(screens["arcs-question"]) == "Hour → Arrival and Clock → Road"
    names = {value: name for name in commute.variables for value in commute.values(name)}
    [answer] = [each for each in screens["trees-question"]["answers"] if each["right"]]
    written = screens["trees-question"]["text"][-1] + answer["text"]
    left, *right = (
        chance(commute, *(f"{names[value]} = {value}" for value in re.findall(r"\w+", term)))
        for term in re.findall(r"P\((.*?)\)", written)
    )
    assert left == pytest.approx(right[0] * right[1] / right[2])
    assert "{:g} × {:g} / {:g} = {:g}".format(*right, left) in answer["why"]
    assert right_answer(screens["skipping-question"]) == "Route = sea and Berth = floating"
    heard = engine.evaluate(networks.load("turbine"), {"Alarm": ["quiet"] * 3}, trials=20, slices=2)
    assert heard.draws["Mount"] > 0 and right_answer(screens["policies-question"]).startswith("Yes")


def test_the_papers_figures(screens):
    assert "43 leaves, of which 30" in screens["paper-reversal"]["text"][-1]
    bars = screens["integration"]["exhibit"]["views"][-1]["panels"][-1]["bars"]
    assert [bar["length"] for bar in bars] == [233, 864]
    assert captions(screens["experiment"])[0].startswith("F is drawn 35.")


def test_the_pictures_show_what_the_words_claim(screens):
    runs = screens["resampling"]["exhibit"]["runs"]
    plain, integrated, resampled = (run["counting"][-1] for run in runs)
    assert 2 * plain < integrated < resampled / 1.5
    misses = re.findall(r"by (\d+)", screens["why-reverse"]["exhibit"]["views"][0]["caption"])
    assert int(misses[0]) > 2 * int(misses[1])
    assert any(step["passes"] for step in screens["schedule"]["exhibit"]["steps"])
    for view in screens["unchanged"]["exhibit"]["views"]:
        assert view["caption"].endswith("estimates is 0.")


@pytest.mark.parametrize(
    ("name", "network", "position", "result"),
    [
        ("reversal", "flu", 1, 0.067),
        ("reversal", "flu", 2, 0.018 / 0.067),
        ("new-child", "kitchen", -1, 0.4 * 0.9 + 0.6 * 0.05),
        ("new-parent", "kitchen", -1, 0.4 * 0.9 / 0.39),
    ],
)
def test_an_equation_is_true_as_written(screens, name, network, position, result):
    """Each term's number is the probability that it names, and its leaf is in the picture."""
    view = screens[name]["exhibit"]["views"][position]
    scenes = chapter_data(CHAPTER_OF[name])["scenes"]
    [formula] = view["below"]
    terms = [t for line in formula["lines"] for t in line["tokens"] if not isinstance(t, str)]
    left, *symbols = terms[: len(terms) // 2]
    for (term, _, leaf), (number, _, same) in zip(
        [*symbols, left], terms[len(terms) // 2 :], strict=True
    ):
        events = re.split(r" \| |, ", term[2:-1])
        assert float(number) == pytest.approx(chance(networks.load(network), *events), abs=1e-3)
        panel, key = leaf.split()
        face = scenes[view["panels"][int(panel)]["picture"]]["faces"][key]
        shown = [float(each) for each in re.findall(r"'(\d\.\d+)'", str(face))]
        assert leaf == same and min(abs(float(number) - each) for each in shown) < 1e-3
    assert float(terms[-1][0]) == pytest.approx(result, abs=1e-3)


def test_each_leaf_states_its_theorem_beside_rows_that_agree(screens):
    views = screens["theorems"]["exhibit"]["views"]
    assert [view["below"][0]["name"] for view in views] == ["Theorem 1"] * 4 + ["Theorem 2"] * 6
    tables = [view["panels"][1]["rows"] for view in views]
    assert all(len({row[-1] for row in rows}) == 1 < len(rows) for rows in tables)
    assert sum(map(len, tables)) == 8 + 16


def test_leaving_out_an_inherited_arc_goes_wrong(screens):
    _, *omitted = screens["inheriting"]["exhibit"]["views"]
    assert screens["inheriting"]["exhibit"]["dials"][0]["options"][1:] == [
        "Cooking → Alarm",
        "Power → Smoke",
    ]
    for view in omitted:
        right, wrong = (bar["length"] for bar in view["panels"][-1]["bars"])
        assert "is wrong" in view["caption"] and abs(right - wrong) > 0.05


def test_the_answers_of_solving_by_hand(screens):
    def last_caption(name):
        return screens[name]["exhibit"]["views"][-1]["caption"]

    flat_if_risen = 0.8 * 0.05 + 0.2 * 0.3
    live, dead = 0.9 * (0.7 * flat_if_risen + 0.3 * 0.9), 0.1 * 0.9
    assert last_caption("query").endswith(f"{dead / (live + dead):.0%}.")
    positive = 0.3 * 0.9 + 0.7 * 0.2
    best = positive * 80 + 0.3 * 0.1 * 20 + 0.7 * 0.8 * 100 - 2
    assert last_caption("best-decision").endswith(f"{best:.1f}.")


def test_the_joined_tree_is_the_sample_graph():
    house = networks.load("generator")
    sizes = [
        len(re.findall(r"^\s*n\d+ \[", each.graph.source, re.M))
        for each in joining_pictures(house, "Engine")
    ]
    assert sizes == [4 + 5, 4 + 1, len(engine.sample_graph(house, "Engine").tests) + 1]


def test_the_examples_show_each_side_of_their_rule(screens):
    weighting = screens["why-reverse"]["exhibit"]
    start = weighting["dials"][0]["start"]
    _, *estimates = weighting["views"][start]["panels"][-1]["rows"][start]
    plain, integrated = (abs(float(each[:-1]) - 100 * 0.018 / 0.067) for each in estimates)
    assert integrated < plain

    trial = screens["schedule"]["exhibit"]
    engines = [step for step in trial["steps"] if trial["rows"][step["row"]]["name"] == "Engine"]
    assert [bool(step["skip"]) for step in engines] == [True, True, True, False, True]
    assert sum(bool(step["skip"]) for step in trial["steps"]) > len(trial["steps"]) / 2

    chain = [view["caption"] for view in screens["skipped-reader"]["exhibit"]["views"]]
    assert [caption.split(". ")[-1] for caption in chain] == [
        *("Four are skipped.", "Four are skipped.", "Nothing is skipped.", "Two are skipped.")
    ]
    cabin = [view["caption"] for view in screens["two-readers"]["exhibit"]["views"]]
    assert [caption.startswith("Neither") for caption in cabin] == [False, False, False, True]
    paper = screens["paper-condition"]["exhibit"]["views"]
    for view, (e, d, c) in zip(paper, product((True, False), repeat=3), strict=True):
        needless = not e and (d or not c)
        assert ("skipped" in view["caption"]) == needless
        assert needless == (not any(panel["marks"]["need"] for panel in view["panels"]))


def test_the_schedule_is_credited_only_with_what_it_skips_by_context(screens):
    path = sample_networks.policy_paths("turbine")["when-broken"]
    every, relevant, made = (
        engine.evaluate(networks.load("turbine"), policy=path, trials=2000, skip=skip).draws.sum()
        for skip in ("none", "structure", "schedule")
    )
    assert every - relevant > 10 * (relevant - made) > 0
    assert captions(screens["policy-draws"])[0].startswith(
        f"Of {every:.0f} draws in a trial, {every - relevant:.0f} are irrelevant, the schedule "
        f"skips {relevant - made:.0f}, and {made:.0f} are made."
    )
    for ending in (
        screens["schedule"]["exhibit"]["endings"]["scheduled"],
        *captions(screens["unchanged"]),
    ):
        assert "Of 30 draws in a trial, none is irrelevant, the schedule skips" in ending


def test_what_integration_buys_is_as_the_words_say(screens):
    views = screens["sampling-end"]["exhibit"]["views"]
    errors = [[bar["length"] for bar in view["panels"][0]["bars"]] for view in views]
    assert all(
        both == min(own) and weighting == max(own)
        for own in errors
        for weighting, *_, both in [own]
    )
    assert any(integration > resampling for _, integration, resampling, _ in errors)
    office, paper, bottling = (resampling / both for *_, resampling, both in errors)
    assert bottling > 3 * max(office, paper)


def test_f_bleeds_through_to_a_after_two_slices(screens):
    for asked, view in enumerate(screens["irrelevance"]["exhibit"]["views"], 1):
        dim = view["panels"][0]["marks"]["dim"]
        assert [t for t in range(4) if f"v{t}x5" not in dim] == list(range(asked - 1))
    paper = networks.load("paper")
    changed = replace(paper, initial={**paper.initial, "F": Leaf((0.01, 0.99))})
    old, new = (engine.exact(each, slices=3).estimates["A"]["true"] for each in (paper, changed))
    assert list(abs(old - new) > 1e-9) == [False, False, True]


def test_of_two_rivals_the_one_with_the_larger_saving_is_skipped(screens):
    door = networks.load("door")
    views = screens["drawn-first"]["exhibit"]["views"]
    for by_day, view in zip((0.1, 0.3, 0.5, 0.7, 0.9), views, strict=True):
        code, badge = by_day * 0.8, (1 - by_day) * 0.6
        assert f"skips {'Code' if code > badge else 'Badge'} when" in view["caption"]
        network = replace(door, cpts={**door.cpts, "Time": Leaf((by_day, 1 - by_day))})
        fewest = min(bar["length"] for bar in view["panels"][1]["bars"])
        assert engine.simulate(network, trials=4000).draws.sum() == pytest.approx(fewest, abs=0.03)


def test_a_link_that_says_yourself_starts_by_hand(screens):
    found = [
        link for each in screens.values() for link in each["links"] if "yourself" in link["label"]
    ]
    places = [Place.parse(link["query"]["view"]) for link in found]
    assert len(places) == 2 and all(place.by_hand and not place.move for place in places)


def test_every_link_opens(screens):
    for link in (link for screen in screens.values() for link in screen["links"]):
        work = Workspace(sample_source("paper"))
        links.follow(work, link["query"])
        assert links.to_query(work).items() >= link["query"].items()


@pytest.mark.parametrize("kept", [None, 3, [], {"at": 1, "seen": "x", "solved": [1, None]}])
def test_damaged_progress_is_no_progress(kept):
    assert Progress.read(kept) == ("", [], [])


def test_the_command_writes_the_page_and_nothing_else(tmp_path, capsys):
    for name, code in (("lesson.html", 0), ("lesson.yaml", 2), ("none/lesson.html", 2)):
        with pytest.raises(SystemExit) as stop:
            main(["lesson", "-o", str(tmp_path / name)])
        assert stop.value.code == code
    assert [file.name for file in tmp_path.iterdir()] == ["lesson.html"]
    assert "Use .html" in capsys.readouterr().err
