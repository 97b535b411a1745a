from io import BytesIO

from playwright.sync_api import expect

from amrcore.formats import unzip_leamr

from .views import FERRY, OWLS


def test_upload_lists_bad_records_and_exports_in_each_format(page, api, tmp_path):
    upload = tmp_path / "harbour.amr"
    upload.write_text(f'{FERRY}\n# ::id broken\n# ::snt Oh.\n(n / name :op1 ")\n\n{OWLS}')
    page.goto("/corpora/")
    expect(page.get_by_role("link", name="Demo")).to_be_visible()
    page.get_by_role("button", name="New corpus").click()
    page.get_by_label("Upload a file").set_input_files(upload)
    page.get_by_role("button", name="Create").click()

    expect(page.get_by_role("heading", name="harbour")).to_be_visible()
    expect(page.locator("#jobs")).to_contain_text("Added 2 sentences. 1 record had a problem.")
    expect(page.locator(".problems li")).to_contain_text(["Line 14, column 16, record broken: Unclosed string"])
    expect(page.locator("td.main")).to_have_count(2)

    formats = api.get("formats/")
    assert {"penman", "jamr", "isi"} <= set(formats)
    page.get_by_role("button", name="Export").click()
    report = page.locator(".export-report")
    expect(report).to_have_text("PENMAN holds the graph, alignments and metadata of 2 sentences.")
    link = page.get_by_role("link", name="Download")
    # Chromium drops a page's eleventh download in a second, so only one is clicked.
    for name in formats:
        page.locator(f"[name=format][value={name}]").check()
        address = link.get_attribute("href")
        assert f"format={name}" in address
        file = BytesIO(page.request.get(address).body())
        assert "ferry" in (next(unzip_leamr(file).graphs.chunks()) if name == "leamr" else file.read().decode())
    page.locator("[name=format][value=mrp]").check()
    with page.expect_download() as download:
        link.click()
    assert '"ferry"' in download.value.path().read_text()
    expect(report).to_contain_text("MRP cannot hold everything here.")
    expect(report).to_contain_text("The concept spans are not kept. 2 records")


def test_a_table_asks_for_its_column_and_keeps_its_others(page, api, tmp_path):
    (upload := tmp_path / "survey.csv").write_text("id;Answer;age\nq1;Owls hunt mice.;31\n")
    page.goto("/corpora/")
    page.get_by_role("button", name="New corpus").click()
    page.get_by_label("Upload a file").set_input_files(upload)
    page.get_by_role("button", name="Create").click()
    expect(page.get_by_role("dialog")).to_contain_text("The columns are “id”, “Answer”, “age”")
    page.get_by_label("Column of sentences").fill("answer")
    page.get_by_role("button", name="Create").click()
    expect(page.locator("#jobs")).to_contain_text("Added 1 sentence.")
    expect(page.locator("td.main")).to_contain_text("Owls hunt mice.")


def test_filter_page_and_delete_sentences(page, api):
    record = "# ::snt Room {0}\n# ::tok Room {0}\n# ::alignments 0-1|0 1-2|0.0\n(r / room :mod {0})\n"
    corpus, _ = api.corpus("Rooms", "\n".join(record.format(number) for number in range(1, 61)))
    page.goto(f"/corpora/{corpus}/")
    rows = page.locator("td.main")
    expect(rows).to_have_count(50)
    page.get_by_role("button", name="Next").click()
    expect(rows.first).to_have_text("Room 51")
    page.reload()
    expect(rows).to_have_count(10)

    page.get_by_label("Filter by words").fill("nowhere")
    page.get_by_role("button", name="Clear the filters").click()
    expect(rows).to_have_count(50)
    page.get_by_label("Filter by words").fill("7")
    expect(rows).to_have_text([f"Room {number}" for number in range(7, 60, 10)])
    rows.first.get_by_role("link").click()
    expect(page.locator(".word").last).to_have_text("7")
    page.keyboard.press("Control+Enter")
    expect(page.locator(".word").last).to_have_text("17")
    page.get_by_role("link", name="Rooms").click()
    page.get_by_label("Filter by state").select_option("done")
    expect(rows).to_have_text(["Room 7"])
    page.get_by_role("button", name="Delete sentence 7").click()
    page.get_by_role("button", name="Delete the sentence").click()
    expect(page.get_by_text("No sentence fits")).to_be_visible()
    assert api.get(f"corpora/{corpus}/")["counts"]["total"] == 59


def test_an_empty_corpus_says_what_to_do_and_can_be_renamed_and_deleted(page):
    page.goto("/corpora/")
    page.get_by_role("button", name="New corpus").click()
    page.get_by_label("Name").fill("Scratch")
    page.get_by_role("button", name="Create").click()
    page.get_by_role("button", name="Import text or AMR").click()
    page.get_by_role("button", name="Import", exact=True).click()
    expect(page.get_by_role("alert")).to_have_text("Choose a file or paste some text.")
    page.keyboard.press("Escape")

    page.get_by_text("More", exact=True).click()
    page.get_by_role("button", name="Rename").click()
    page.get_by_role("textbox", name="Name").fill("Doomed")
    page.get_by_role("button", name="Save").click()
    expect(page.get_by_role("heading", level=1)).to_have_text("Doomed")
    page.get_by_text("More", exact=True).click()
    page.get_by_role("button", name="Delete").click()
    page.get_by_role("button", name="Delete the corpus").click()
    expect(page.get_by_role("link", name="Demo")).to_be_visible()
    expect(page.get_by_role("link", name="Doomed")).to_have_count(0)


def test_a_huge_upload_is_refused_before_it_is_sent(page):
    page.goto("/corpora/")
    refusal = page.evaluate("""async () => {
      const { api } = await import("/static/js/api.js");
      const form = new FormData();
      form.set("file", new File(Array(201).fill(new Blob([new Uint8Array(2 ** 20)])), "huge.txt"));
      return api.post("corpora/0/imports/", form).catch((error) => error.message);
    }""")
    assert refusal == "This is too large: an upload may have at most 200 MB."
