"""One person's work: documents, their histories, links and what is stored. No Streamlit.

Start at `work`, which holds the open `document` and the pages' `slots`. The `library` lists the
others, `storage_sync` keeps them in the browser, and `links` gives each view an address,
with the settings in `linked`.
"""

from explorer.workspace.document import Move
from explorer.workspace.sources import Source, read_source, sample_source
from explorer.workspace.work import Workspace

__all__ = ["Move", "Source", "Workspace", "read_source", "sample_source"]
