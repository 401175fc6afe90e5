"""The installed wheel, as a workflow uses it."""

import pickle

import pytest
import xcontrol

FAULTY = "$opt\n   maxcycle: 50\n$end\n"
MENDED = "$opt\n   maxcycle=50\n$end\n"


@pytest.fixture
def water(tmp_path):
    path = tmp_path / "-w Å.xyz"
    path.write_text("3\n\nO 0 0 0\nH 0.96 0 0\nH 0 0.96 0\n")
    return path


def rules(diagnostics):
    return [found.rule for found in diagnostics]


def test_a_diagnostic_has_its_place_and_fix():
    (found,) = xcontrol.check(FAULTY)
    assert (found.rule, found.severity, found.range.start.line) == ("wrong-operator", "warning", 1)
    assert found.fix.safe
    assert found.fix.edits == (xcontrol.Edit(((1, 11), (1, 13)), "="),)
    assert str(found) == f"-:2:12: warning[wrong-operator]: {found.message}"
    assert xcontrol.check(MENDED) == xcontrol.check(FAULTY, ignore="wrong-operator") == []


def test_target_and_geometry_count(water, monkeypatch):
    assert rules(xcontrol.check("$cube\n   boff=5.0\n$end\n", target="6.5")) == ["newer-than-target"]
    monkeypatch.chdir(water.parent)
    for path in (water, water.name):
        assert "not-in-molecule" in rules(xcontrol.check("$constrain\n   distance: 1,4,auto\n$end\n", geometry=path))


def test_a_job_is_checked_in_its_folder(water):
    (water.parent / "x.inp").write_text(FAULTY)
    found = xcontrol.check_job(["xtb", water, "--opt", "--chrg=2", "-I", "x.inp"], cwd=water.parent, target="6.7")
    assert [(it.file, it.rule) for it in found] == [("<command>", "dropped-word"), ("x.inp", "wrong-operator")]


def test_explain_fix_and_format():
    assert [line["verdict"] for line in xcontrol.explain(FAULTY)["lines"][:2]] == ["applied", "ignored"]
    assert xcontrol.fix(FAULTY) == xcontrol.format("$opt\nmaxcycle = 50\n$end\n") == MENDED
    assert xcontrol.fix("# Å\r\n" + FAULTY.replace("\n", "\r\n")) == "# Å\r\n" + MENDED.replace("\n", "\r\n")
    guess = MENDED.replace("maxcycle", "maxcicles")
    assert (xcontrol.fix(guess), xcontrol.fix(guess, unsafe=True)) == (guess, MENDED)


def test_validate_raises_with_the_report_also_across_processes():
    xcontrol.validate(MENDED)
    with pytest.raises(xcontrol.ValidationError, match="maxcycle: 50") as raised:
        xcontrol.validate(FAULTY)
    copy = pickle.loads(pickle.dumps(raised.value))
    assert (str(copy), rules(copy.diagnostics)) == (str(raised.value), ["wrong-operator"])


@pytest.mark.parametrize(
    ("call", "cause"),
    [
        (lambda: xcontrol.check(MENDED, target="seven"), "seven"),
        (lambda: xcontrol.validate(MENDED, geometry="gone.xyz"), "gone.xyz"),
        (lambda: xcontrol.fix("\n" * 600_000), "the limit is"),
        (lambda: xcontrol.format("! XTB2 Opt\n%pal nprocs 2 end\n* xyz 0 1\nH 0 0 0\n*\n"), "ORCA"),
        (lambda: xcontrol.check_job(["--help"]), "neither xtb nor CREST"),
    ],
)
def test_work_that_cannot_be_done_names_its_cause(call, cause):
    with pytest.raises(xcontrol.Error, match=cause):
        call()


def test_a_path_is_no_text_and_a_line_no_argv(water):
    with pytest.raises(TypeError, match="its text"):
        xcontrol.check(water)
    with pytest.raises(TypeError, match="list of words"):
        xcontrol.check_job("xtb m.xyz")
