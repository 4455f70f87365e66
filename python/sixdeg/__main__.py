"""`python -m sixdeg` is the `sixdeg` command."""

from sixdeg.cli._main import main

if __name__ == "__main__":
    main()
