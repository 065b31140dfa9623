"""The subcommands of `augnet`, one file each. A function's docstring is its command's help."""
