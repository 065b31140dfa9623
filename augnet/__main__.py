"""Run the command line as `python -m augnet`."""

from augnet.cli import main

if __name__ == "__main__":
    main()
