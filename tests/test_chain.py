from sixdeg import Chain, Film, Link


def test_prose_runs_the_links_together_and_ends_in_one_full_stop():
    links = (Link("A", Film("One", 2001), "B"), Link("B", Film("Two"), "C Jr."))
    assert Chain("A", "C Jr.", links).prose() == (
        'A and C Jr. are separated by 2 degrees. A was in "One" with B, who was in "Two" with C Jr.'
    )


def test_an_unknown_year_prints_as_question_marks():
    assert str(Link("B", Film("Two"), "C")) == 'B was in "Two" (????) with C.'


def test_a_chain_of_no_links_is_still_true():
    chain = Chain("A", "A", ())
    assert chain
    assert chain.to_dict() == {"source": "A", "target": "A", "degrees": 0, "links": []}


def test_films_sort_by_title_then_year_with_the_unknown_year_last():
    ordered = [Film("A", 1962), Film("A", 2004), Film("A"), Film("B", 1900)]
    assert sorted(ordered[2:] + ordered[:2]) == ordered
    assert Film("A") > Film("A", 2004) >= Film("A", 2004)
