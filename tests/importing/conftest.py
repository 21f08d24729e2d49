import pytest

from atoll.importing.results import read_results


@pytest.fixture
def write(tmp_path):
    def write_file(content, name="results.csv"):
        path = tmp_path / name
        path.parent.mkdir(parents=True, exist_ok=True)
        path.write_bytes(content.encode() if isinstance(content, str) else content)
        return path

    return write_file


@pytest.fixture
def read(write):
    return lambda content, name="results.csv", **options: read_results([write(content, name)], **options)
