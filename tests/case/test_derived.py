"""What a case works out once must never outlive the inputs that it came from."""

import copy
import pickle

import pytest

import hxsizer

WATER = {"fluid": "water", "mass_flow": 1}


@pytest.fixture
def asked():
    case = hxsizer.Case.model_validate(
        {
            "exchanger": {"length": 5},
            "tube": WATER | {"inlet_temperature": 350},
            "annulus": WATER | {"inlet_temperature": 290},
        }
    )
    assert (list(case.targets()), case.exchanger.installed_length()) == ([], 5)
    return case


@pytest.mark.parametrize("deep", [False, True])
def test_a_changed_copy_works_it_out_again(asked, deep):
    assert list(asked.model_copy(update={"duty": 1e3}, deep=deep).targets()) == ["duty"]
    assert asked.exchanger.model_copy(update={"length": 7.0}, deep=deep).installed_length() == 7


def test_it_is_no_part_of_the_case(asked):
    assert set(dict(asked)) == set(hxsizer.Case.model_fields)
    assert asked == copy.deepcopy(asked) == pickle.loads(pickle.dumps(asked))
