"""What the two courses' sample solutions say and do."""


class Dialect:
    """The UNSW game. The Stanford one differs in a few attributes."""

    name = "unsw"
    source_prompt = "Actor or actress [or <enter> to quit]: "
    target_prompt = "Another actor or actress [or <enter> to quit]: "
    unknown_name = 'We couldn\'t find "{}" in the movie database. Please try again.'
    same_name = "Good one.  This is only interesting if you specify two different people."
    no_chain = "No path between those two people could be found."
    farewell = "Thanks for playing!"
    max_degrees = 6
    starts_from_fewer_credits = False


class _Stanford(Dialect):
    name = "stanford"
    source_prompt = "Please enter the name of the start actor [or just hit enter to quit]: "
    # The typo, the stray colon and the seventh film are the sample solution's own.
    target_prompt = "Now enter the name fo the target actor [or just hit enter to quit]: "
    same_name = Dialect.same_name + " :"
    max_degrees = 7
    starts_from_fewer_credits = True


DIALECTS = {dialect.name: dialect for dialect in (Dialect(), _Stanford())}
