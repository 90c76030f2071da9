"""The app's pages: a module or package for each, whose `render(work)` `app` calls."""
