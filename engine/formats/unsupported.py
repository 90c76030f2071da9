"""Files of kinds that we do not read: what each is, and how to get a form that we do."""

import re
from pathlib import PurePath

from engine.errors import Problem, TsarError

_AGRUM = "Load it in pyAgrum, and save it as .bifxml."
_RDDL = "Translate it to SPUDD or Symbolic Perseus with rddlsim."
_EXPORT = "Export it from there as .net, .bif, .dne or .xdsl."
# What it is, its extensions, a pattern for a line near its start, and the remedy.
_KINDS = (
    ("in GeNIe's old .dsl format", ".dsl", r"net\s++\w++\s*+\{", "Save it from GeNIe as .xdsl."),
    (
        "a Markov network, whose links have no direction to reverse",
        "",
        r"MARKOV\s++\d",
        "Use the Bayesian network that it was made from: its UAI file begins with BAYES.",
    ),
    (
        "in Elvira's format",
        ".elv",
        r"node\s++\S+?\s*+\((finite-states|continuous)\)",
        "Open it in OpenMarkov, and save it as .pgmx.",
    ),
    (
        "in UnBBayes's XML format, which is not the usual XMLBIF despite its name",
        "",
        r"(<\?[^>]*+>\s*+)?<(\w++:)?(XML)?BIF\b"
        r"[^>]*?(unbbayes|xbifns|XMLBIF_0_[456]|>\s*+<(\w++:)?HEADER>)",
        "Save it from UnBBayes as a Hugin .net file.",
    ),
    ("in MSBNx's XML format", ".xbn", r"<ANALYSISNOTEBOOK\b", "Save it from MSBNx as .dsc."),
    ("in Netica's binary format", ".neta", "", "Save it from Netica as .dne."),
    ("in Hugin's binary format", ".hkb", "", "Save it from Hugin as .net."),
    ("in Ergo's format", ".erg .ergo .ent", "", "Open it in GeNIe, and save it as .xdsl."),
    ("in one of aGrUM's own formats", ".o3prm .jgum .bgum", "", _AGRUM),
    ("a Python pickle", ".pkl .pickle", "", "Use engine.from_pyagrum or engine.from_pgmpy."),
    ("an R object", ".rds .rda .rdata", "", "Save it from bnlearn with write.bif or write.net."),
    ("in BayesiaLab's format", ".xbl", "", _EXPORT),
    ("in Bayes Server's format", ".bayes", "", _EXPORT),
    ("in AgenaRisk's format", ".cmp .cmpx", "", _EXPORT),
    ("an RDDL model", ".rddl", r"(domain|non-fluents)\s++[\w-]++\s*+\{", _RDDL),
    ("a PDDL model", ".pddl .ppddl", r"\(\s*+define\s*+\(", "Use the model's SPUDD form."),
    ("a POMDPX model", ".pomdpx", r"<pomdpx\b", "Use the model's Perseus or .pgmx form."),
    (
        "a flat POMDP in Cassandra's format, which has one state and no variables",
        ".pomdp .dpomdp",
        r"values\s*+:\s*+(reward|cost)\b",
        "Use the model's Perseus or .pgmx form.",
    ),
)
_START = 20_000  # characters


def refuse_by_kind(text: str, name: str) -> None:
    """For a file that could not be read. If its kind is known, that is the better message."""
    extension = PurePath(name.lower().removesuffix(".gz")).suffix
    for what, extensions, line, remedy in _KINDS:
        if extension in extensions.split() or (
            line and re.search(rf"^[ \t]*+{line}", text[:_START], re.MULTILINE)
        ):
            raise TsarError(Problem(f"This file is {what}.", remedy)) from None
