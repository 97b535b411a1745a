"""The linked view and the editor as the tests drive them, and graphs whose alignments are known (model-labelled)."""

from playwright.sync_api import expect

FERRY = """\
# ::id ferry
# ::snt The old ferry left New York at dawn .
# ::tok The old ferry left New York at dawn .
# ::alignments 1-2|0.0.0 2-3|0.0 3-4|0 4-6|0.1+0.1.0+0.1.0.0+0.1.0.1 7-8|0.2
(l / leave-11
    :ARG0 (f / ferry
        :mod (o / old))
    :ARG1 (c / city
        :name (n / name :op1 "New" :op2 "York"))
    :time (d / dawn))
"""
FERRY_SPANS = {"old": "o", "ferry": "f", "left": "l", "New York": "c n n:op1 n:op2", "dawn": "d"}

OWLS = """\
# ::id owls
# ::snt Owls want to hunt .
# ::tok Owls want to hunt .
# ::alignments 0-1|0.0 1-2|0 3-4|0.1
(w / want-01 :ARG0 (o / owl) :ARG1 (h / hunt-01 :ARG0 o))
"""


class View:
    def __init__(self, root):
        self.root = root
        self.labels = root.locator(".words .span")

    def word(self, text):
        return self.root.locator(".word").get_by_text(text, exact=True)

    def node(self, node_id):
        return self.root.locator(f'.node[data-node="{node_id}"]')

    def edge(self, key):
        """An edge's label, by its source, role and target."""
        return self.root.locator(f'.edge[data-edge="{key}"] text')

    def mention(self, node_id):
        return self.root.locator(f'.mention[data-node="{node_id}"]')

    def label_under(self, text):
        return (
            self.root.locator(".word-group").filter(has=self.root.page.get_by_text(text, exact=True)).locator(".span")
        )


class EditorPage(View):
    def __init__(self, page, api, sentences):
        super().__init__(page.locator("#workbench"))
        self.page, self.api, self.sentences = page, api, sentences
        self.text = page.get_by_role("textbox", name="PENMAN")
        self.dialog = page.get_by_role("dialog")
        self.command = page.get_by_role("combobox", name="Command")
        self.message = page.locator("#message")
        self.unsaved = page.get_by_text("Unsaved changes", exact=True)

    def open(self, query=""):
        self.page.goto(f"/sentences/{self.sentences[0]}/{query}")
        expect(self.page.locator(".word").first).to_be_visible()
        return self

    def press(self, *keys):
        for key in keys:
            self.page.keyboard.press(key)

    def click(self, name):
        self.page.get_by_role("button", name=name, exact=True).click()

    def type(self, text):
        for index, part in enumerate(text.split("\t")):
            self.press(*["Tab"] * bool(index))
            self.page.keyboard.type(part)

    def answer(self, text):
        """Type into the form that is opening, and wait for it to close."""
        expect(self.dialog).to_be_visible()
        self.type(text)
        self.dialog.locator("[type=submit]").press("Enter")
        expect(self.dialog).to_have_count(0)

    def expect_graph(self, penman):
        """The text is this, however it is indented."""
        expect(self.root.locator(".penman-lines")).to_have_text(penman, use_inner_text=True)

    def save(self):
        self.press("Control+s")
        expect(self.message).to_contain_text("Saved as")

    def revision(self):
        return self.api.get(f"sentences/{self.sentences[0]}/")["revision"]

    def history(self):
        """The states of the revisions, oldest first."""
        return [each["state"] for each in reversed(self.api.get(f"sentences/{self.sentences[0]}/revisions/"))]

    def saved_spans(self):
        """The spans that the server has, as words to node ids. A person's span has a star after its words."""
        view = self.revision()["view"]
        return {
            " ".join(view["tokens"][index]["text"] for index in span["tokens"]) + "*" * span["by_person"]: " ".join(
                span["nodes"]
            )
            for span in view["alignments"]
        }


class ReadingPage:
    def __init__(self, page, api, document):
        self.page, self.api, self.document = page, api, document
        self.message = page.locator("#outcome")
        self.chains = page.get_by_role("region", name="Chains").locator(".what")

    def open(self):
        self.page.goto(f"/documents/{self.document}/")
        expect(self.page.get_by_role("region", name="Chains")).to_be_visible()
        expect(self.page.locator(".referent").first).to_be_visible()
        return self

    def word(self, text):
        return self.page.locator("#text").get_by_role("button", name=text, exact=True)

    def press(self, *keys):
        for key in keys:
            self.page.keyboard.press(key)

    def saved(self):
        """The links that the server has, each as its words with the relation between."""

        def ends(end):
            return end if isinstance(end, str) else end["words"]

        links = self.api.get(f"documents/{self.document}/links/")["links"]
        return {f"{ends(each['source'])} {each['relation']} {ends(each['target'])}" for each in links}
