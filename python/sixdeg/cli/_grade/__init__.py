"""`sixdeg grade`."""

import click

from sixdeg.cli._grade import bundle, run, suites, whole_class


@click.group(
    commands=[run.run, suites.record, suites.generate, whole_class.mark_class, bundle.bundle]
)
def grade() -> None:
    """Mark solutions against golden transcripts.

    \b
    Example:
      sixdeg grade generate suites --course cs107
      sixdeg grade run suites --sandbox
    """
