"""Gets a view's JavaScript to the browser. Start at `component`, which mounts a view.

`assets` bundles a script with its imports, and `serving` sends each bundle once.
"""
