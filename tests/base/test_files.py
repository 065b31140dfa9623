import pytest
from matplotlib.figure import Figure

from augnet.base.atomic_files import atomic_path
from augnet.errors import OutputError
from augnet.view.figures import save_figure


@pytest.mark.parametrize("suffix", ["pdf", "svg", "png"])
@pytest.mark.parametrize("room", [0, 9000])
def test_a_full_disk_is_one_error_and_the_old_file_stays(tmp_path, suffix, room):
    resource = pytest.importorskip("resource")
    (path := tmp_path / f"plot.{suffix}").write_text("old")
    figure = Figure()
    figure.add_subplot().plot([number**3 % 997 for number in range(3000)])
    limits = resource.getrlimit(resource.RLIMIT_FSIZE)
    resource.setrlimit(resource.RLIMIT_FSIZE, (room, limits[1]))
    try:
        with pytest.raises(OutputError, match=r"Cannot write .*plot"):
            save_figure(figure, path)
    finally:
        resource.setrlimit(resource.RLIMIT_FSIZE, limits)
    assert [file.read_text() for file in tmp_path.iterdir()] == ["old"]


def test_other_faults_are_not_taken_for_a_full_disk(tmp_path):
    with pytest.raises(KeyError), atomic_path(tmp_path / "plot.pdf"):
        raise KeyError
