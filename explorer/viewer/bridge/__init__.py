"""Gets a view's JavaScript to the browser. Start at `component`, which mounts a view.

`assets` bundles a script with the `modules` that it imports, and `serving` sends each bundle once.
"""
