"""The one component that shows a graph, in the app and in an exported page."""
