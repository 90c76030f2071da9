"""tsar check, on a network that has expectations."""

from typing import Any

from engine import words
from engine.inference.forward_backward import MAX_DETOUR
from engine.inspection.expectations.repairs import repairs
from engine.inspection.expectations.verdicts import headline, verdicts
from engine.network import Network
from explorer.cli import common
from explorer.wording import expectation_words

_PRINTED = 10


class Report:
    def __init__(self, network: Network) -> None:
        self._network = network
        self._verdicts = verdicts(network, MAX_DETOUR)
        self._repairs, notes, self._searched = repairs(network, self._verdicts, MAX_DETOUR)
        self.broken = any(each.holds is False for each in self._verdicts)
        common.print_notes(notes)

    def as_json(self) -> dict[str, Any]:
        return {
            "expectations": [
                {"holds": each.holds, "probability": each.probability, "status": each.status}
                | {"text": str(each.expectation), "found": each.found}
                for each in self._verdicts
            ],
            "repairs": [
                each.place._asdict()
                | {"leaf": each.leaf, "change": each.change, "mends": each.mends}
                for each in self._repairs
            ],
        }

    def print(self) -> None:
        print(headline(self._verdicts))
        for number, each in enumerate(self._verdicts, 1):
            print(
                f"{number}. {expectation_words.TITLES[each.status]}: {each.expectation}.",
                each.found,
            )
            if each.holds is False:
                able = [repair for repair in self._repairs if number - 1 in repair.mends]
                print("  ", expectation_words.how_many(self._network, able, self._searched))
        if self._repairs:
            print("\nThe least change to each leaf, those that mend the most first:")
        for repair in self._repairs[:_PRINTED]:
            numbers = words.some((f"#{place + 1}" for place in repair.mends), 12)
            change = expectation_words.change(self._network, repair)
            print(f"- {repair.leaf_in_words(self._network)}: {change}. It mends {numbers}.")
        if len(self._repairs) > _PRINTED:
            print(f"--json lists all {len(self._repairs):,}.")
        print()
