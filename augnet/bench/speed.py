"""The released path of `python -m augnet.bench.measure.speed`."""

from augnet.bench.measure.speed import main

if __name__ == "__main__":
    main()
