"""`bevelcad check`."""

from bevelcad.cli.common import AsJson, Words, finish, load


def check(design: Words, as_json: AsJson = False) -> None:
    """Print dimensions, machine settings and warnings."""
    summary = load(design).summary()
    if not as_json:
        from bevelcad.cli.terminal import print_pair

        print_pair(summary)
    finish(summary, as_json)
