from urllib.parse import parse_qsl

import pytest

from minproc import InputError, generate, sample
from minproc.instances.generators import Recipe
from minproc.ui.state import links
from minproc.ui.state.settings import SETTINGS
from tests.support.instances import awkward_instance

EVERY_SOURCE = [
    links.from_sample("clinic-day"),
    links.from_recipe(Recipe("layered", 14, 3, density=0.25)),
    links.from_instance(awkward_instance()),
    links.from_instance(sample("clinic-day").with_deadline("17:00")),
]


def opened(query):
    return links.parse(dict(parse_qsl(query, keep_blank_values=True)))


@pytest.mark.parametrize("loaded", EVERY_SOURCE)
def test_a_link_restores_the_instance_the_settings_and_the_step(loaded):
    settings = {
        "call": "build agents & co",
        "without": ["lemma-3", "lemma-5"],
        "restart": True,
        "algorithms": [],
        "slacks": [0.5, 3.0],
    }
    restored, restored_settings, step = opened(f"step=7&utm_source=mail&{links.query_string(loaded, settings)}")
    assert (restored.instance, restored.instance.name) == (loaded.instance, loaded.instance.name)
    assert (restored_settings, step) == (settings, 6)


def test_every_default_can_be_spelled_in_a_link():
    defaults = {name: setting.default for name, setting in SETTINGS.items() if setting.default is not None}
    assert links.parse({name: links.spell(value) for name, value in defaults.items()})[1] == defaults


@pytest.mark.parametrize("loaded", EVERY_SOURCE)
def test_a_link_that_is_cut_short_never_passes_for_another_instance(loaded):
    ((name, value),) = loaded.link.items()
    for length in range(len(value)):
        with pytest.raises(InputError, match="damaged"):
            links.parse({name: value[:length]})


@pytest.mark.parametrize(
    "query", ["processors=0", "processors=x", "step=-1", "density=nan", "deadline=1", "mode=fly", "data=%C3%A9"]
)
def test_a_setting_that_cannot_be_is_damage(query):
    with pytest.raises(InputError, match="damaged"):
        opened(query)


def test_an_instance_too_large_for_a_link_asks_for_its_file():
    loaded = links.from_instance(generate("windows", 2000))
    assert not loaded.fits_in_link
    with pytest.raises(InputError, match="'windows-2000-seed-0' has too many tasks for a link"):
        opened(links.query_string(loaded, {}))


def test_links_of_the_first_release_still_open():
    recipe = "density:0.3,slack:2.0,spread:30,max_duration:10,min_duration:1,seed:4,size:9,family:in-tree"
    assert opened(f"recipe={recipe}")[0].instance == generate("in-tree", 9, seed=4)
    data = (
        "eNqr5lJQUErLL8pNLFGyUlDKzcwrKMpPVtIBCZelFhVn5ucBxQ3B_LzE3FSQIohsSWJxdjGQGw3kKChUw2UdlXQUlFJKixJLYHqB"
        "3NTElJzMPJC8Sa0OmgYnNA2mqBosMDQ4Y7GhKDUnNbEYJG2Ebh9QdyxXLRcA2z0-6w"
    )
    assert opened(f"data={data}")[0].instance == sample("nondelay-rule-leaves-idle-time")
