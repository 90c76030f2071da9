"""A person who acts again before the server's last answer has arrived."""

from contextlib import contextmanager

import pytest
from playwright.sync_api import expect

from tests.support.building import box, built, calm, keys, node


class Line:
    """The tab's connection to the app, on which the answers can be held back."""

    def __init__(self, tab):
        self.tab, self.held = tab, None
        tab.page.route_web_socket("**/_stcore/stream", self._connect)

    def _connect(self, socket):
        self.socket = socket
        socket.connect_to_server().on_message(self._answer)

    def _answer(self, message):
        if self.held is None:
            self.socket.send(message)
        else:
            self.held.append(message)

    def wait_for_answer(self):
        """Until the server has said something more, and then nothing for a moment."""
        began = heard = len(self.held)
        for _ in range(100):
            self.tab.page.wait_for_timeout(300)
            if began < heard == len(self.held):
                return
            heard = len(self.held)
        raise AssertionError("The server does not answer.")

    @contextmanager
    def stalled(self):
        self.held = []
        yield
        while self.held:
            self.socket.send(self.held.pop(0))
        self.held = None
        self.tab.settle()


@pytest.fixture
def line(tab):
    return Line(tab)


def variable_box(tab):
    return tab.page.get_by_role("combobox", name="Variable", exact=True)


def test_a_box_that_is_out_of_date_does_not_take_back_a_pick(tab, line):
    tab.visit("page=network&sample=umbrella&variable=Rain")
    with line.stalled():
        tab.part("Network", "Umbrella").first.press("Enter")
        line.wait_for_answer()
        tab.page.get_by_role("button", name="Settings").click()
        tab.page.get_by_text("Bars", exact=True).click()
        line.wait_for_answer()
    expect(tab.page.get_by_role("switch", name="Bars")).not_to_be_checked()
    expect(variable_box(tab)).to_have_value("Umbrella")
    expect(tab.stage("Tree of Umbrella")).to_be_visible()


def test_a_choice_in_a_box_that_is_out_of_date_still_counts(tab, line):
    tab.visit("page=network&sample=paper&variable=A")
    with line.stalled():
        tab.part("Network", "B").first.press("Enter")
        line.wait_for_answer()
        tab.choose("Variable", "C", settle=False)
        line.wait_for_answer()
    expect(variable_box(tab)).to_have_value("C")
    expect(tab.stage("Tree of C")).to_be_visible()


def test_a_box_keeps_the_focus_through_the_persons_own_change(tab):
    tab.visit("page=network&sample=umbrella&variable=Rain").choose("Variable", "Umbrella")
    expect(variable_box(tab)).to_be_focused()


def test_a_refusal_outlasts_the_edit_that_was_queued_behind_it(tab, line):
    tab.visit("page=debug&sample=umbrella")
    with line.stalled():
        box(tab, "New variable").press_sequentially("Rain\nWind\n")
    expect(calm(tab).stage("Tree of Wind")).to_be_visible()
    expect(tab.page.get_by_role("alert")).to_contain_text("Rain")


def test_the_panel_and_the_tree_follow_a_pick_with_no_answer_at_all(tab, line):
    calm(tab.visit("page=debug&sample=umbrella&variable=Umbrella"))
    with line.stalled():
        node(tab, "Network", "n0").click()
        tab.page.get_by_role("checkbox", name="Sensor").check()
        node(tab, "Tree of Rain", "t_1").click()
        keys(tab, "0.37")
        node(tab, "Network", "n1").click()
        box(tab, "Add a value").press_sequentially("furled\n")
        node(tab, "Tree of Umbrella", "t_1").click()  # which lacks that value so far
        keys(tab, "0.5 0.25")
        box(tab, "Name").fill("Bro")
    keys(calm(tab), "lly")
    network = built(tab)
    assert "Rain" in network.sensors and network.cpts["Rain"].branches[1] == (0.37, 0.63)
    assert network.cpts["Brolly"].branches[1] == (0.5, 0.25, 0.25)


def test_a_whole_new_split_is_typed_before_it_is_drawn(tab, line):
    calm(keys(tab.visit().new_network(), "Rain", "Wet"))
    with line.stalled():
        node(tab, "Tree of Wet", "t").click()
        tab.page.get_by_role("button", name="Split on Rain").click()
        keys(tab, "0.9").page.keyboard.type("0.1")
    expect(box(calm(tab), "Probability of true")).to_be_focused()
    assert built(keys(tab, "25")).cpts["Wet"].branches == ((0.9, 0.1), (0.125, 0.875))


def test_a_reload_asks_first_and_another_page_waits_for_the_edits(tab, line):
    def asks():
        return not tab.page.evaluate("dispatchEvent(new Event('beforeunload', {cancelable: true}))")

    calm(tab.visit("page=debug&sample=umbrella&variable=Rain"))
    assert not asks()
    box(tab, "Name").fill("Wet")
    assert asks()
    with line.stalled():
        box(tab, "Add a value").press_sequentially("hail\nsnow\n")
        assert asks()
        tab.page.get_by_text("Expectations", exact=True).click()
    expect(tab.page.locator(".network-editor")).to_have_count(0)
    assert built(tab.settle().reload()).variables["Wet"][2:] == ("hail", "snow")
