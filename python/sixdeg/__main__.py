"""The `sixdeg` command, as `python -m sixdeg` or as a file for `spark-submit`."""

if __name__ == "__main__":
    from sixdeg.cli._start import main

    main()
