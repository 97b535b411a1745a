"""Random sessions in two tabs, with fast keys, slow and dropped requests, reloads and closing.

Each edit adds a concept that no other has, its mark, so that it can be looked for afterwards.
"""

import random
import re
from dataclasses import dataclass

import pytest
from playwright.sync_api import expect

from .network import ALL, PREVIEW, SAVE, Network
from .views import OWLS, EditorPage

pytestmark = pytest.mark.usefixtures("stopped_clock")

CORPUS = f"{OWLS}\n{OWLS.replace('owls', 'again').replace('Owls', 'They')}"
CONCEPTS = {"want-01", "owl", "hunt-01"}
FAULTS = [None, None, None, (PREVIEW, "drop"), (SAVE, "drop"), (SAVE, "lose"), (ALL, "drop")]
NOTE_SHOWN_TEXT = """
window.shownText = "";
new MutationObserver(() => (shownText += document.querySelector(".penman-lines")?.textContent ?? ""))
  .observe(document, { subtree: true, childList: true });
"""


def marks(text):
    return {int(number) for number in re.findall(r"/ k(\d+)x\s*[):]", text)}


@dataclass
class Tab:
    editor: EditorPage
    network: Network

    @property
    def sentence(self):
        return int(self.editor.page.evaluate("location.pathname").split("/")[2])


class RandomSession:
    def __init__(self, seed, context, api, sentences):
        self.random, self.context, self.api, self.sentences = random.Random(seed), context, api, sentences
        self.last_mark = 0
        self.made = set()
        # For each sentence, the last mark that had been typed at each key that may save it as done.
        self.finishing_keys = {sentence: [] for sentence in sentences}
        self.tabs = [self.new_tab(sentences[0]) for _ in range(2)]

    def new_tab(self, sentence):
        page = self.context.new_page()
        page.add_init_script(NOTE_SHOWN_TEXT)
        network = Network(page)
        return Tab(EditorPage(page, self.api, [sentence]).open(), network)

    def play_round(self):
        """Type ahead of a network that answers nothing, then let it answer or fail, or leave before it does."""
        tab, first_mark = self.random.choice(self.tabs), self.last_mark + 1
        sentence, fault = tab.sentence, self.random.choice(FAULTS)
        ending = self.random.choice(["stay"] * 4 + ["reload", "close"])
        tab.network.rule(ALL, "hold")
        for _ in range(self.random.randint(1, 2)):
            self.edit(tab.editor)
        self.conclude(tab.editor, sentence)

        if ending == "stay" or self.random.random() < 0.7:
            tab.network.rule(*fault) if fault else tab.network.mend()
            tab.network.wait_until_quiet()
            self.check_outcome(tab, set(range(first_mark, self.last_mark + 1)), may_fail=bool(fault))
        elif not fault:
            tab.network.strand()
        self.made |= marks(tab.editor.page.evaluate("shownText"))

        if ending == "stay":
            self.recover(tab)
        elif ending == "reload":
            tab.editor.page.reload()
            expect(tab.editor.word("hunt")).to_be_visible()
        else:
            tab.editor.page.close()
            self.tabs[self.tabs.index(tab)] = self.new_tab(sentence)

    def edit(self, editor):
        self.last_mark += 1
        concept, way = f"k{self.last_mark}x", self.random.choice(["command", "form", "text"])
        editor.press("Escape", "ArrowDown")
        keys = {"command": "/w :mod {}\n", "form": "n{}\n", "text": f"e :mod (z{self.last_mark} / {{}})"}
        editor.type(keys[way].format(concept))
        editor.press("Escape")

    def conclude(self, editor, sentence):
        keys = self.random.choice([[], [], ["Control+s"], ["d"], ["Control+Enter"] * 2, ["j"], ["k"]])
        earlier = self.finishing_keys[sentence]
        # Save keeps a done sentence done.
        if {"d", "Control+Enter"} & {*keys} or (keys == ["Control+s"] and earlier):
            earlier.append(self.last_mark)
        editor.press(*keys)

    def check_outcome(self, tab, typed, *, may_fail):
        """An edit that does not show was refused aloud, and only a failed request can cause that."""
        page = tab.editor.page
        if missing := typed - marks(page.evaluate("shownText")):
            assert may_fail, (missing, tab.editor.message.inner_text())
            assert page.locator("#message.refused, dialog [role=alert]").count(), missing

    def recover(self, tab):
        """Do what a user would about the trouble on the screen, and perhaps pause for the autosave."""
        editor = tab.editor
        tab.network.reconnect()
        tab.network.wait_until_quiet()
        if editor.dialog.count():
            editor.click("Cancel")
            expect(editor.page.locator("dialog")).to_have_count(0)
        editor.command.fill("")
        editor.press("Escape")
        answer = self.random.choice(["Save mine after it", "Load the newer one", "Use them", None])
        if answer and (buttons := editor.page.get_by_role("button", name=answer)).count():
            buttons.first.click()
            tab.network.wait_until_quiet()
        if self.random.random() < 0.3:
            self.context.clock.fast_forward("01:10")
            for each in self.tabs:
                each.network.wait_until_quiet()

    def on_offer(self, sentence):
        editor = self.new_tab(sentence).editor
        text = editor.text.input_value()
        for button in editor.page.get_by_role("button", name="Show them").all():
            button.click()
            text += editor.dialog.inner_text()
            editor.press("Escape")
        editor.page.close()
        return marks(text)

    def check(self):
        for tab in self.tabs:
            tab.editor.page.close()
        found = set()
        for sentence in self.sentences:
            found |= self.on_offer(sentence)
            keys = self.finishing_keys[sentence]
            for listed in self.api.get(f"sentences/{sentence}/revisions/"):
                view = self.api.get(f"revisions/{listed['id']}/")["view"]
                held = marks(view["penman"])
                found |= held
                assert {node["label"] for node in view["nodes"]} == CONCEPTS | {f"k{mark}x" for mark in held}
                assert listed["state"] in ("suggested", "draft", "done")
                if listed["state"] == "done":
                    later = [key for key in keys if key >= max(held, default=0)]
                    assert later, f"Nobody marked this done: {view['penman']}"
                    keys.remove(later[0])
        assert self.made
        assert self.made - found == set()


@pytest.mark.parametrize(
    ("seed", "rounds"), [(1, 10), *(pytest.param(seed, 20, marks=pytest.mark.slow) for seed in range(2, 10))]
)
def test_every_edit_is_saved_or_on_offer_and_only_a_person_marks_done(seed, rounds, context, api):
    session = RandomSession(seed, context, api, api.corpus(f"Random session {seed}", CORPUS)[1])
    for _ in range(rounds):
        session.play_round()
    session.check()
