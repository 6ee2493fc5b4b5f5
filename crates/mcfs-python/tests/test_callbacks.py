"""Selectors, progress, threads and Ctrl-C."""

import _thread
import multiprocessing
import sys
import threading

import mcfs
import pytest
import shapely


def test_a_function_decides_the_stitches(lawn):
    asked = []

    def leftmost(choice):
        asked.append(choice)
        return choice.cheapest(lambda candidate: candidate.position[0])

    selectors = [leftmost, leftmost, lambda choice: -1, "random"]
    lengths = [mcfs.plan(lawn, width=0.5, selector=it).metrics["makespan"] for it in selectors]
    assert lengths[0] == lengths[1]
    assert len(set(lengths)) == 3
    places = [candidate.position for choice in asked for candidate in choice.candidates]
    assert places
    assert lawn.contains(shapely.MultiPoint(places))


def test_a_function_is_asked_for_rows_too_whatever_angle_the_field_has(lawn):
    field = {"type": "Feature", "properties": {"angle": 37}, "geometry": lawn.__geo_interface__}
    asked = []
    with pytest.warns(mcfs.PlanWarning, match="angle of 37° is not followed"):
        mcfs.plan(field, width=0.5, pattern="rows", selector=lambda it: asked.append(it) or 0)
    assert asked


@pytest.mark.parametrize("keyword", ["selector", "progress"])
def test_a_callbacks_exception_arrives_unchanged(lawn, keyword):
    error, calls = ValueError("no --width for you"), []

    def fail(*_):
        calls.append(threading.current_thread())
        raise error

    with pytest.raises(ValueError, match="no --width for you") as caught:
        mcfs.plan(lawn, width=0.5, robots=3, **{keyword: fail})
    assert caught.value is error
    assert caught.traceback[-1].name == "fail"
    assert calls == [threading.current_thread()]


@pytest.mark.parametrize(("answer", "kind"), [(10**9, IndexError), (0.5, TypeError)])
def test_a_selector_must_give_an_index(lawn, answer, kind):
    with pytest.raises(kind):
        mcfs.plan(lawn, width=0.5, selector=lambda choice: answer)


def test_progress_rises_to_the_end(lawn):
    reports = []
    mcfs.plan(lawn, width=0.5, progress=lambda *report: reports.append(report))
    shares = [share for share, _ in reports]
    assert len(shares) > 5
    assert shares == sorted(shares)
    assert reports[-1] == (1, "done")


def test_another_thread_runs_meanwhile_and_ctrl_c_stops_the_planner(repository):
    stages, is_searching = [], threading.Event()

    def note(_, stage):
        stages.append(stage)
        if stage == "sharing the work":
            is_searching.set()

    def interrupt():
        is_searching.wait()
        # This needs the GIL for far longer than the callbacks could lend it.
        sum(index for index in range(3_000_000))
        _thread.interrupt_main()

    threading.Thread(target=interrupt, daemon=True).start()
    with pytest.raises(KeyboardInterrupt):
        mcfs.plan(repository / "fixtures" / "garden.geojson", effort=1000, progress=note)
    assert stages[-1] == "sharing the work"


def area_of(ground):
    return mcfs.plan(ground, width=1).metrics["area"]


def test_a_callback_may_plan_too(lawn):
    areas = []
    mcfs.plan(lawn, width=2, selector=lambda choice: areas.append(area_of(lawn)) or 0)
    assert set(areas) == {lawn.area}


@pytest.mark.skipif(sys.platform != "linux", reason="only there is a fork usual")
@pytest.mark.filterwarnings("ignore:.*fork:DeprecationWarning")
def test_the_child_of_a_fork_can_plan(lawn):
    area = area_of(lawn)
    with multiprocessing.get_context("fork").Pool(1) as pool:
        assert pool.apply_async(area_of, [lawn]).get(timeout=300) == area
