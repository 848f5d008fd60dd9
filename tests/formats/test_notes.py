"""A note's kind, place and topics are data, and outlast saving."""

import copy
import json
import pickle
from dataclasses import replace

import pytest

from jssp_core.formats.shop_json import shop_from_dict, shop_to_dict
from jssp_core.model.notes import CALENDAR, DUE_DATES, NO_DUE_DATES, Note, questions, without_topics
from tests.formats.files import PLAIN

ORDERS = (
    "job,machine,qty,run time,priority,due,release,colour\n"
    "A,M1,10,3,high,2026-03-04,2026-03-02,red\nB,M1,5,2,low,2026-03-01,2026-03-02,blue"
)


def details(shop):
    return [(str(note), note.kind, note.place, note.topics) for note in shop.notes]


def test_notes_have_a_kind_and_a_place(read):
    shop = read(("week.csv", ORDERS))
    assert [(note.kind, note.place) for note in shop.notes] == [
        ("question", "week.csv, column D (run time)"),
        ("question", ""),
        ("assumption", "week.csv"),
        ("assumption", "week.csv, column E (priority)"),
        ("assumption", "week.csv"),
        ("remark", "week.csv"),
        *[("assumption", "")] * 3,
        ("remark", ""),
    ]
    assert shop.notes[0] == f"Check this: {shop.notes[0].text}"


def test_a_note_is_a_string_to_json_and_repr():
    notes = (Note("it's odd.", "question", "a.csv"), Note("Fine."))
    assert repr(notes) == repr(("Check this: it's odd.", "Fine."))
    assert json.dumps(notes) == '["Check this: it\'s odd.", "Fine."]'


@pytest.mark.parametrize(
    "copied",
    [
        lambda shop: shop_from_dict(json.loads(json.dumps(shop_to_dict(shop)))),
        lambda shop: pickle.loads(pickle.dumps(shop)),
        copy.deepcopy,
    ],
)
def test_details_survive_whatever_the_words(read, copied):
    shop = read(ORDERS)
    shop = replace(shop, notes=(*shop.notes, Note("Check this: is only a quotation about a due date.")))
    assert details(copied(shop)) == details(shop)


def test_a_saved_file_keeps_its_notes_when_read(read):
    shop = read(ORDERS)
    assert details(read(json.dumps(shop_to_dict(shop)))) == details(shop)


def test_notes_stored_as_words_alone_get_their_kind_and_topics(read):
    shop = read(ORDERS.replace("priority", "weight").replace("qty", "quantity").replace("run time", "duration"))
    old = {key: value for key, value in shop_to_dict(shop).items() if key != "note_details"}
    opened = shop_from_dict(old)
    assert [(note, note.kind, note.topics) for note in opened.notes] == [(n, n.kind, n.topics) for n in shop.notes]


def test_notes_edited_by_hand_do_not_take_other_notes_details(read):
    data = shop_to_dict(read(ORDERS)) | {"notes": ["Mine.", "Check this: mine too."]}
    assert questions(shop_from_dict(data).notes) == ["Check this: mine too."]


def test_a_change_drops_notes_by_topic_and_not_by_their_words(read):
    shop = read("job,step,machine,duration,Net weight (kg)\nA,1,M1,3,7")
    assert ["Net weight" in note for note in shop.notes] == [True, False]
    assert without_topics(shop.notes, DUE_DATES) == without_topics(shop.notes, NO_DUE_DATES) == shop.notes[:1]
    assert without_topics(read(PLAIN, plan_start="2026-03-02").notes, CALENDAR) == ()
