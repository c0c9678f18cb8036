from collections import Counter

from courses.assessment import marking
from courses.insight import groups, plots
from courses.insight.figures import Figures, figures_for
from tests.courses.insight.classroom import answer
from tests.factories import NAIVE, RIGHT, enrol, make_exercise


def test_attempts_count_up_to_the_first_right_answer(course, exercise, instructor):
    for texts in ([RIGHT, NAIVE], ["?", NAIVE, NAIVE, RIGHT, RIGHT], [NAIVE, NAIVE], ["?"], []):
        student = enrol(course)
        for text in texts:
            answer(exercise, text, student)
    answer(exercise, RIGHT, instructor)
    figures, untouched = figures_for(course, [exercise, make_exercise(course)])
    assert (figures.solved, figures.unsolved, figures.median_attempts) == ({1: 1, 3: 1}, {2: 1}, 2)
    assert [(each.count, each.percent) for each in plots.outcomes(figures)] == [(1, 20), (1, 20), (1, 20), (2, 40)]
    assert (untouched.students, untouched.tried, untouched.median_attempts) == (5, 0, None)


def test_staffs_score_replaces_the_graders(course, exercise, instructor):
    for text, score in ((NAIVE, 1), (RIGHT, 0.5), (RIGHT, 0)):
        marking.settle(instructor.user, answer(exercise, text), score)
    (figures,) = figures_for(course, [exercise])
    assert (figures.solved, figures.unsolved, groups.ranked(exercise)) == ({1: 1}, {1: 2}, [])


def test_bars_follow_each_other():
    found = plots.outcomes(Figures(None, 8, Counter({1: 2, 2: 1}), Counter({4: 1})))
    assert [each.x for each in found] == ["0.00%", "25.00%", "37.50%", "50.00%"]
    assert [each.width for each in found] == ["25.00%", "12.50%", "12.50%", "50.00%"]


def test_columns_are_stacked_in_proportion_and_the_last_holds_the_rest():
    first, second, *_, last = plots.columns(
        Figures(None, 2000, Counter({1: 800, 2: 1, 8: 3}), Counter({1: 200, 30: 4}))
    )
    solved, unsolved = first.pieces
    assert solved.height == 4 * unsolved.height
    assert (unsolved.y + unsolved.height, solved.y + solved.height) == (solved.y, first.baseline)
    assert [piece.height > 0 for piece in second.pieces] == [True, False]
    assert (last.label, last.total) == ("8+", 7)


def test_a_class_without_students():
    assert [each.percent for each in plots.outcomes(Figures(None, 0))] == [0, 0, 0, 0]
    assert {column.total for column in plots.columns(Figures(None, 0))} == {0}
