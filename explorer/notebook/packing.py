"""A page made small enough to be stored in a notebook, which keeps every output in its file."""

import gzip
import json
from base64 import b64encode

# Most parts of a picture recur in later frames, further apart than gzip looks. So the page is cut
# where such a part begins, as it stands in the page's JSON, and each piece is stored once.
_CUT = r"\u003cg "
_UNPACKING = """<!doctype html><script type="module">
const bytes = Uint8Array.from(atob("%s"), (letter) => letter.charCodeAt(0));
const unzipped = new Blob([bytes]).stream().pipeThrough(new DecompressionStream("gzip"));
const { cut, pieces, order } = await new Response(unzipped).json();
document.open();
document.write(order.map((number) => pieces[number]).join(cut));
document.close();
</script>"""


def self_unpacking(page: str) -> str:
    """A small page that replaces itself with `page` when it is opened."""
    numbers: dict[str, int] = {}
    order = [numbers.setdefault(piece, len(numbers)) for piece in page.split(_CUT)]
    stored = {"cut": _CUT, "pieces": list(numbers), "order": order}
    zipped = gzip.compress(json.dumps(stored, separators=(",", ":")).encode(), mtime=0)
    return _UNPACKING % b64encode(zipped).decode()
