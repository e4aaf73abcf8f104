"""SysML v2 text as an architecture.

1. `toolkit` has Open-MBEE's package parse the files and resolve their names, into `elements`.
   `outline` adds the lines, which that package does not know.
2. `instances` works out what each part has in its place, by inheritance, redefinition and variation.
   `variations` has the overlay's choices.
3. `part_tree` has the parts under one root, and `relations` what joins them.
4. `root` describes that, and `designs` says which parts are copies.
5. `inventory` says what was read and what is harmless.
6. `reader` runs these steps for each possible root, and reads back the levels that `vocabulary` spells.
"""
