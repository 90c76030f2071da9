"""The views that run in the browser, both in the app and in exported pages.

Each folder has one view's JavaScript, and the Python files build its data; `ranking` is the
shortest. `shared` has what all views use, `bridge` delivers them, and `offline` makes one a file.
`problem_html` and `homework_files` write problems, sheets and feedback as plain HTML.
"""
