"""Our own YAML format, which keeps trees as trees. Start at `reader` or `writer`.

The reader takes `yaml_nodes`, and calls on `trees` and `format_3`. `policy` reads a policy's file.
"""
