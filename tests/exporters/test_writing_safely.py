import errno
import os
import stat

import pytest

import asilkit

posix_only = pytest.mark.skipif(os.name != "posix", reason="needs POSIX links and permissions")


@pytest.fixture
def xmi(example, tmp_path):
    (tmp_path / "own").mkdir()
    return asilkit.save(
        asilkit.load(example("five-failure-modes")), tmp_path / "own/model.xmi"
    ).path


def allocated(path):
    document = asilkit.load(path)
    asilkit.allocate(document)
    return document


def assert_fails_and_changes_nothing(document, path, error, message=None):
    before = path.read_bytes()
    with pytest.raises(error, match=message):
        asilkit.save(document)
    assert path.read_bytes() == before
    assert list(path.parent.iterdir()) == [path]


def test_a_control_character_in_a_name_leaves_the_file_whole(xmi):
    document = allocated(xmi)
    document.model.hazards[0].name = "bell\x07"
    assert_fails_and_changes_nothing(document, xmi, asilkit.OutputError, "model.xmi: .*U\\+0007")


@pytest.mark.parametrize(
    ("failure", "error", "message"),
    [
        (OSError(errno.ENOSPC, "No space left on device"), asilkit.OutputError, "No space left"),
        (KeyboardInterrupt(), KeyboardInterrupt, None),
    ],
)
def test_a_write_that_fails_half_way_leaves_the_file_whole(
    xmi, monkeypatch, failure, error, message
):
    def fail(_):
        raise failure

    monkeypatch.setattr(os, "fsync", fail)
    assert_fails_and_changes_nothing(allocated(xmi), xmi, error, message)


def test_a_read_only_file_is_not_replaced(xmi):
    xmi.chmod(0o444)
    assert_fails_and_changes_nothing(allocated(xmi), xmi, asilkit.OutputError, "read-only")


def test_a_file_that_changed_since_it_was_read_is_not_overwritten(xmi):
    document = allocated(xmi)
    xmi.write_bytes(xmi.read_bytes() + b"<!-- a colleague's edit -->")
    assert_fails_and_changes_nothing(document, xmi, asilkit.OutputError, "changed on disk")


def test_a_document_can_be_written_back_twice(xmi):
    document = allocated(xmi)
    asilkit.save(document)
    asilkit.allocate(document, cost="linear")
    asilkit.save(document)
    assert asilkit.check(asilkit.load(xmi)).cost == 80


@posix_only
def test_links_and_permissions_survive_a_write_back(xmi, tmp_path):
    link = tmp_path / "link.xmi"
    link.symlink_to(xmi)
    xmi.chmod(0o640)
    asilkit.save(allocated(link))
    assert link.is_symlink()
    assert stat.S_IMODE(xmi.stat().st_mode) == 0o640
    assert asilkit.check(asilkit.load(xmi)).ok


def test_an_input_is_never_replaced_by_another_format(example):
    path = example("five-failure-modes")
    with pytest.raises(asilkit.InputError, match="would destroy it"):
        asilkit.save(allocated(path), path, to="hiphops-results")
