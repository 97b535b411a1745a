"""Word graphs: arcs over the words, corrected in the editor."""

from playwright.sync_api import expect

# Model-labelled, with a wrong label on the last word and its preposition left loose.
OWLS = """\
# sent_id = owls
1 Owls owl NOUN NNS _ _ _ 2:nsubj _
2 hunt hunt VERB VBP _ _ _ 0:root _
3 at at ADP IN _ _ _ _ _
4 night night NOUN NN _ _ _ 2:obj _
""".replace(" ", "\t").replace("\tsent_id\t=\t", " sent_id = ")


def test_arcs_are_drawn_corrected_and_saved(open_editor):
    editor = open_editor(OWLS)
    expect(editor.node("w1")).to_contain_text("Owls")
    expect(editor.label_under("Owls")).to_have_text("owl")
    expect(editor.root.locator(".node.unaligned, .warning-mark")).to_have_count(0)

    editor.edge("w2 :obj w4").click()
    editor.click("Change role")
    editor.answer("obl:at")
    expect(editor.edge("w2 :obl.at w4")).to_contain_text("obl:at")
    editor.command.fill("w4 :case w3")
    editor.command.press("Enter")
    expect(editor.edge("w4 :case w3")).to_be_visible()
    editor.save()
    assert [(edge["source"], edge["role"]) for edge in editor.revision()["view"]["edges"] if not edge["declares"]] == [
        ("w2", ":nsubj"),
        ("w2", ":obl.at"),
        ("w4", ":case"),
        ("g", ":top"),
    ]
