from matrixapp.study.review.differences import differences, missed_remark, summary
from matrixapp.study.review.naming import Key
from matrixapp.study.schema import Area, Object, Period, Step, Study


def move(name, period):
    return Step(name, "Stars", period=period)


def hire(name, period, times=1):
    return Step(name, action="Hire", times=times, period=period)


def study_with(accepted):
    periods = [Period(name) for name in ("2028", "2029")]
    objects = [Object(name) for name in "ABCDEFG"]
    return Study(
        format=1, name="S", areas=[Area("Stars")], objects=objects, periods=periods, accepted=accepted
    )


def test_each_kind_of_difference_is_put_in_words():
    accepted = [
        move("A", "2028"),
        move("B", "2029"),
        move("C", "2028"),
        move("D", "2028"),
        hire("E", "2028", 2),
    ]
    study = study_with(accepted)
    study.account = [missed_remark(study, Key("G", "Stars"), "2027")]
    steps = [move("A", "2029"), move("B", "2028"), move("D", "2028"), hire("E", "2028"), hire("E", "2029", 3)]
    found = differences(study, [*steps, move("F", "2029"), move("G", "2028")])
    assert [each.words for each in found] == [
        "Rescheduled: G (Move to Stars), missed in 2027, now in 2028",
        "Added: F (Move to Stars), in 2029",
        "Dropped: C (Move to Stars), was in 2028",
        "Earlier: B (Move to Stars), in 2028 instead of in 2029",
        "Later: A (Move to Stars), in 2029 instead of in 2028",
        "Changed: E (Hire), once in 2028 and 3 times in 2029 instead of twice in 2028",
    ]
    assert summary(found) == "6 steps differ from the accepted roadmap"


def test_the_same_steps_in_another_order_do_not_differ():
    steps = [move("A", "2028"), hire(None, "2029")]
    assert differences(study_with(steps), steps[::-1]) == []
    assert differences(study_with(None), steps) == []
