import threading
from contextlib import ExitStack

from matrixapp.views.site import crowding


def passing(gate, name, passed):
    def go():
        with gate.entered():
            passed.append(name)

    (thread := threading.Thread(target=go, daemon=True)).start()
    return thread


def test_a_third_page_waits_for_one_of_two(monkeypatch):
    monkeypatch.setattr(crowding, "USUAL_SECONDS", 1000)
    gate, passed = crowding.Gate(), []
    with gate.entered():
        with gate.entered():
            (third := passing(gate, "third", passed)).join(0.1)
            assert passed == []
        third.join(60)
        assert passed == ["third"]


def test_slow_pages_hold_up_no_other():
    gate, passed = crowding.Gate(), []
    with ExitStack() as slow:
        for _ in range(crowding.AT_ONCE):
            slow.enter_context(gate.entered())
        passing(gate, "next", passed).join(60)
        assert passed == ["next"]
