"""The value of a policy over time, by sampling only what the rewards need."""

from functools import cache

import engine
import sample_networks
from engine.formats import Reading
from engine.formats.native.policy import under_policy
from engine.network import Network
from engine.relevance.schedule import Schedule
from engine.simulation.draw_parts import total
from engine.simulation.evaluation import Evaluation
from engine.simulation.result_details import draw_parts
from explorer.lessons import networks
from explorer.lessons.exhibits import Bar, Bars, Dial, View, explorable, still
from explorer.lessons.panels import draws_panel, network_panel, summary, tree_panel
from explorer.lessons.screens import Answer, Chapter, Content, Link
from explorer.lessons.skip_conditions import verdict

CHAPTER = Chapter()
_POLICIES = ("when-broken", "on-alarm", "by-calendar")
_DIAL = Dial("Policy", [name.replace("-", " ") for name in _POLICIES])
_TRIALS = 2000
_ABOUT = {
    "Wind": "The wind makes the power. A gale also strains the bearing, and shakes the alarm.",
    "Price": "The price of power tends to follow last week's.",
    "Oil": "The oil gets dirty as the turbine runs. A service or a repair changes it.",
    "Bearing": "The bearing wears faster in gales and in dirty oil, and in the end it breaks.",
    "Mount": "The alarm sits on a mount, which may work loose.",
    "Alarm": "A vibration alarm hints at wear. It also rings in gales, and on a loose mount.",
    "Turning": "The turbine turns until its bearing breaks.",
    "Week": "Week counts from the crew's last visit.",
    "Work": "For now, we call the crew only when the turbine has stopped turning.",
}
_REWARDS = {
    "Power": "The turbine earns only while it is left to run, and is turning. In a calm, the "
    "week's earnings do not depend on the price.",
    "Crew": "A service costs little, though more in a gale. A repair costs a great deal.",
}
_OIL = (
    "If the turbine is left to run, next week's Oil and Bearing read it. It is skipped only in a "
    "week with a service or a repair, which changes the oil."
)


@cache
def _under(policy: str) -> Network:
    path = sample_networks.policy_paths("turbine")[policy]
    return under_policy(Reading(networks.load("turbine")), path).network


@cache
def _evaluation(policy: str) -> Evaluation:
    return engine.evaluate(_under(policy), trials=_TRIALS)


@cache
def _plan(policy: str) -> Schedule:
    """With nothing observed, and only the rewards of interest."""
    return engine.schedule(_under(policy), (), (), rewards=True)


@CHAPTER.screen("decisions", "A decision every week")
def _decisions() -> Content:
    turbine, names = _under(_POLICIES[0]), [*_ABOUT, *_REWARDS]

    def view(position: int) -> View:
        name = names[position]
        if name in _REWARDS:
            return View(_REWARDS[name], [tree_panel(turbine, name, f"The reward {name}")])
        arcs = [(parent, name) for parent in turbine.parents(name)]
        return View(_ABOUT[name], [network_panel(turbine, [name, *arcs])])

    return Content(
        [
            "This last part puts the others to work, on a decision that is made again in every "
            "slice.",
            "The bearing of a wind turbine wears out unseen. Each slice is a week, and each week "
            "we choose the Work: let it run, service it, or repair it.",
            "Each week has two rewards, in thousands of euros: what we earn from Power, and what "
            "we pay the Crew.",
        ],
        explorable([Dial("About", names, start=names.index("Bearing"))], view),
        "Meet each variable and reward. How many good weeks does one repair cost?",
    )


@CHAPTER.screen("policy", "A policy is one more tree")
def _policy() -> Content:
    results = [_evaluation(name) for name in _POLICIES]
    most = max(float(result.by_reward["Power"].sum()) for result in results)
    weeks = len(results[0].by_reward)

    def view(position: int) -> View:
        result = results[position]
        power, crew = (float(result.by_reward[name].sum()) for name in ("Power", "Crew"))
        bars = [
            Bar("earned from power", power, f"{power:,.0f}", "muted"),
            Bar("paid to the crew", -crew, f"{-crew:,.0f}", "warm"),
            Bar("value", result.value, f"{result.value:,.0f} ± {result.standard_error:.0f}"),
        ]
        return View(
            f"The average of {_TRIALS:,} trials. The value is a little under earnings less costs, "
            "since later weeks count slightly less. The ± is its standard error: the likely size "
            "of the sampling noise.",
            [
                tree_panel(_under(_POLICIES[position]), "Work", "The policy for Work"),
                Bars(f"Over {weeks} weeks", bars, most, share=0.6),
            ],
        )

    return Content(
        [
            "A year of weeks is too much to solve exactly, so we compare a few policies. We can "
            "wait for a breakdown, service whenever the alarm rings, or go by the calendar.",
            "With its policy in place, a decision is drawn like any other variable. So run "
            "trials, add up the rewards of each, and average. That estimates the policy's "
            "expected reward, or value.",
        ],
        explorable([_DIAL], view),
        "Guess which policy is best. Then try all three.",
    )


@CHAPTER.screen("policy-draws", "A policy decides what is drawn")
def _policy_draws() -> Content:
    names = list(_ABOUT)

    def view(position: int, which: int) -> View:
        policy, name = _POLICIES[position], names[which]
        turbine, plan, result = _under(policy), _plan(policy), _evaluation(policy)
        parts = draw_parts(result)
        tree = tree_panel(turbine, "Work", "The policy for Work")
        if reads := plan.reads.get(name):
            read = min(reads, key=lambda read: len(read.context))
            whose = "next week's " if read.role == "next slice" else ""
            tree = tree_panel(turbine, read.reader, f"A reader of {name}: {whose}{read.reader}")
        why = _OIL if name == "Oil" else verdict(turbine, plan, name)
        return View(
            f"{total(parts.values()).sentence()}\n{why}",
            [draws_panel(f"Draws made in {len(result.by_reward)} weeks", parts, share=0.8), tree],
        )

    return Content(
        [
            "To value a policy, only the rewards are of interest, and nothing is observed. So a "
            "policy that ignores the alarm makes Alarm and Mount irrelevant.",
            "The schedule skips far less here, since one reader is enough to keep a variable. In "
            "a calm, Power does not need Price, but next week's Price always does.",
            "Actions make contexts too: after a service or a repair, nothing needs the old oil.",
        ],
        explorable([_DIAL, Dial("Why", names, start=names.index("Price"))], view),
        "Switch policies, and ask why for each bar. Which policy skips Oil most?",
    )


@CHAPTER.screen("policies-question", "Your turn", asks=True)
def _question() -> Content:
    turbine = _under("by-calendar")
    return Content(
        [
            "We keep to the calendar, but have listened to the alarm for some weeks, and want "
            "the value from here on. Must the trials draw Mount in those weeks?",
        ],
        still(tree_panel(turbine, "Work", "The policy for Work"), tree_panel(turbine, "Alarm")),
        answers=[
            Answer(
                "No: neither the policy nor a reward reads it",
                "That was so with nothing observed. How is a trial's weight found?",
            ),
            Answer(
                "Yes: it has become a variable of interest", "Only the rewards are of interest."
            ),
            Answer(
                "Yes: weighting walks down Alarm's tree, which may meet Mount",
                "Unobserved, the alarm was never drawn. Observed, it is a reader, and what it says "
                "about the bearing changes what we expect to earn.",
                right=True,
            ),
        ],
    )


@CHAPTER.screen("policies-end", "That is the whole paper")
def _ending() -> Content:
    gains = {
        "Reversal": "Trees keep it small.",
        "Solving": "Reversals answer a query, or find the best decision, exactly.",
        "Sampling": "Reversals keep the trials' weights more even.",
        "Skipping": "The same trees show which draws are not needed.",
    }
    return Content(
        [
            "A tree says when a parent does not matter. That one idea keeps reversals small, and "
            "shows which draws can be skipped.",
            "The rest of the app does all of this on any network, including your own.",
        ],
        summary("What trees are good for", ("In", "we found that"), gains),
        links=[
            Link("Write a better policy", {"page": "policies", "sample": "turbine"}),
            Link("Explore the paper's example", {"page": "network", "sample": "paper"}),
        ],
    )
