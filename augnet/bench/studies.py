"""A compatibility alias of `augnet.bench.measure.studies`, a released command."""

from augnet.bench.measure.studies import main

if __name__ == "__main__":
    main()
