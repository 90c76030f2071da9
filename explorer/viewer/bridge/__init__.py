"""How a view's JavaScript reaches the browser."""
