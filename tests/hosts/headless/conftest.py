import json

import pytest

from xlbounds.cli import main


@pytest.fixture
def calc(tmp_path, capsys):
    def run(content, *options, name="böök 1.xlsx"):
        path = tmp_path / name
        path.write_bytes(content)
        status = main(["calc", str(path), *options])
        assert path.read_bytes() == content
        return status, *capsys.readouterr()

    return run


@pytest.fixture
def cells(calc):
    def run(content, *options):
        status, out, _ = calc(content, "--json", *options)
        found = {entry["cell"].removeprefix("S!"): entry for entry in json.loads(out)}
        assert status == any(entry["reason"] for entry in found.values())
        return found

    return run
