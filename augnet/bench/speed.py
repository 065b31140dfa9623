"""A compatibility alias of `augnet.bench.measure.speed`, a released command."""

from augnet.bench.measure.speed import main

if __name__ == "__main__":
    main()
