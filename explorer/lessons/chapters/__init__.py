"""The lesson: a core that reaches the paper's reversal, four more parts, and a guide to the paper.

Each module has one chapter's screens, and `PARTS` puts them in order. Start at `bayes`.
"""

from explorer.lessons.chapters import (
    bayes,
    beside,
    decisions,
    experiment,
    inheriting,
    paper,
    policies,
    queries,
    sampling,
    schedule,
    skipping,
    slices,
    trees,
    weights,
)
from explorer.lessons.screens import Part

# The minutes allow for reading 150 words in each, and one minute with each picture.
PARTS = (
    Part("Arc reversal", 30, [bayes.CHAPTER, inheriting.CHAPTER, trees.CHAPTER, paper.CHAPTER]),
    Part("Solving", 15, [queries.CHAPTER, decisions.CHAPTER]),
    Part("Sampling", 25, [slices.CHAPTER, sampling.CHAPTER, weights.CHAPTER]),
    Part("Skipping", 20, [skipping.CHAPTER, schedule.CHAPTER]),
    Part("Policies", 15, [policies.CHAPTER]),
    Part("Beside the paper", 0, [beside.CHAPTER, experiment.CHAPTER]),
)
CHAPTERS = tuple(chapter for part in PARTS for chapter in part.chapters)
# Links and kept progress may name a screen of an earlier release. Each leads to its nearest.
NEAREST = {
    "shared-parent": "reduction",
    "reduction-question": "reduction",
    "sensors": "schedule",
    "unchanged-question": "unchanged",
    "query-question": "query",
    "primes": "slices",
    "paper-question": "lasting",
    "readers": "unread",
    "condition": "sample-graph",
    "rewards": "decisions",
    "policy-matters": "policy-draws",
}
