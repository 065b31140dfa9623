"""Windows' shells leave wildcards to the program."""

import platform
import sys

import pytest

import augnet
from augnet import cli


@pytest.mark.parametrize(("typed", "items"), [("mine[1].csv", 4), ("mine?.csv", 7)])
def test_a_file_that_exists_is_no_pattern(typed, items, tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(tmp_path)
    augnet.generate(4, 2).save("mine[1].csv")
    augnet.generate(7, 2).save("mine1.csv")
    monkeypatch.setattr(platform, "system", lambda: "Windows")
    monkeypatch.setattr(sys, "argv", ["augnet", "solve", typed, "--strategy", "none"])
    monkeypatch.setattr(cli, "_collect_less_garbage", lambda: None)
    with pytest.raises(SystemExit, match="0"):
        cli.main()
    assert f"{items} items" in capsys.readouterr().out
