"""Two samplers that draw the same values. Start at `interface`.

`array_sampler` draws a variable for all trials at once, from `tree_arrays`. `walk_sampler` draws
one trial at a time, by a compiled `tree_walk` over `flat_trees`. `costs` picks the quicker.
"""
