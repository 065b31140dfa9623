from augnet.bench.measure.studies import main

if __name__ == "__main__":
    main()
