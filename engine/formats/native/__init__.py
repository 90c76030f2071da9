"""Our own YAML format, which keeps trees as trees. Start at `reader` or `writer`.

The reader takes `yaml_nodes`, and calls on `trees`, `format_3` and `format_4`. `policy` reads a
policy's file, and `expectation_files` one that holds only expectations.
"""
