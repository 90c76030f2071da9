"""The two samplers, and what compiles trees for them."""
