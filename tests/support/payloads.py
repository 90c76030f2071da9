"""Makes a browser test fail when a script reads a field that Python did not send.

It holds for every view, with nothing to declare: send None for a field that has no value.
A lookup such as `tips[key]` may miss. `data.tips`, and `{ tips } = data`, may not.
"""

import json
import re
from functools import cache
from pathlib import Path
from urllib.request import ProxyHandler, build_opener

_SPY = Path(__file__).with_name("unsent.js").read_text("utf-8")
_MODULE = re.compile(r'modules\["(.+)"\] = ')
_ONLY_TO_DIFFER = "reply"  # it makes data new, so that Streamlit passes it on
_OF_A_SUBCLASS = "tables", "extra"  # every stepper is sent these, but only a reversal's reads them
# Fields that Python leaves out when they have no value. If one is renamed, that is still seen.
_MAY_BE_LEFT_OUT = {
    "shared/main.js": {"file", "height"},
    "shared/stage.js": {"faces"},
    "sheets/sheets.js": {"table", "arcs", "leaves", "rows", "shade", "remark", "why"},
    "stepper/quiz.js": {"options", "many", "about"},
    "stepper/predicting.js": {"options", "about"},
}


def watch_payloads(tab):
    """Adds each slip to the tab's complaints."""

    def hear(message):
        kind, _, read = message.text.partition(" ")
        if kind == "unsent" and (found := _slip(**json.loads(read))):
            tab.complaints.append(found)

    tab.page.add_init_script(f"{{\n{_SPY}}}")
    tab.page.on("console", hear)
    return tab


def _slip(name, held, url, line, column):
    lines, words = _script(url)
    code = lines[line - 1]
    if code[column - 1] == "[" or name not in re.findall(r"\w+", code):
        return None
    module = next(found[1] for above in lines[line::-1] if (found := _MODULE.match(above)))
    unknown = [
        key for key in held if key not in words and key not in (_ONLY_TO_DIFFER, *_OF_A_SUBCLASS)
    ]
    if name in _MAY_BE_LEFT_OUT.get(module, ()) and not unknown:
        return None
    instead = f" No script reads {', '.join(unknown)}, which it did send." if unknown else ""
    return f"{module} reads `{name}`, which Python did not send.{instead}"


@cache
def _script(url):
    """Its lines, and the words of its code. An offline page's data comes before the code."""
    with build_opener(ProxyHandler({})).open(url) as reply:
        text = reply.read().decode()
    return text.split("\n"), set(re.findall(r"\w+", text[text.rindex("const modules = ") :]))
