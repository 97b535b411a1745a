from pathlib import Path
from xml.etree import ElementTree


def test_one_graph_to_standard_output_is_an_svg_file(amrweb):
    picture = ElementTree.fromstring(amrweb("draw -", "(o / owl)").stdout)
    assert picture.tag == "{http://www.w3.org/2000/svg}svg"
    assert "owl" in "".join(picture.itertext())


def test_files_are_numbered_by_position_past_a_bad_record(amrweb):
    listed = amrweb("draw mixed.amr -o new/pictures", exits=1).stdout.split()
    assert listed == ["new/pictures/0001-owls.svg", "new/pictures/0003-zoe.svg"]
    assert "Zoë" in "".join(ElementTree.parse(listed[1]).getroot().itertext())


def test_odd_and_repeated_ids_give_separate_files_in_the_folder(amrweb):
    amrweb("draw - -o out", "# ::id ../a/b\n(o / owl)\n\n# ::id ../a/b\n(c / cat)\n\n(d / dog)")
    assert sorted(path.name for path in Path("out").iterdir()) == ["0001-a_b.svg", "0002-a_b.svg", "0003.svg"]


def test_open_data(amrweb, dev_head):
    amrweb("draw dev.amr -o out")
    assert len(list(Path("out").glob("*.svg"))) == dev_head
