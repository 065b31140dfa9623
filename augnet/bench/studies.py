"""The released path of `python -m augnet.bench.measure.studies`."""

from augnet.bench.measure.studies import main

if __name__ == "__main__":
    main()
