"""Read files of bare numbers, as the public benchmark sets and many courses have them.

A layout (`layouts`) says in what order the numbers come, and one reader (`layout_match`) follows
any layout. `evidence` holds a layout against the file, and `reading` takes the one that is left or
asks. A new named format is one more line in `NAMED_LAYOUTS`, and its name in `READ_FORMATS`.
"""
