import pytest

from fixtures import ODD_FILMS, serving, write_database


@pytest.fixture(scope="package")
def demo_site():
    with serving() as address:
        yield address


@pytest.fixture(scope="package")
def odd_data(tmp_path_factory):
    return write_database(tmp_path_factory.mktemp("odd"), ODD_FILMS)


@pytest.fixture(scope="package")
def odd_site(odd_data):
    with serving("--data", odd_data) as address:
        yield address


@pytest.fixture(scope="package")
def network_site(tmp_path_factory):
    path = tmp_path_factory.mktemp("network") / "edges"
    path.write_text("Al Bo\nAl Cy\nBo Di\nCy Di\n")
    with serving("--data", path) as address:
        yield address
