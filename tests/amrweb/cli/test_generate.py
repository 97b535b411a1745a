def test_one_line_for_each_graph_even_a_bad_one(amrweb):
    result = amrweb("generate mixed.amr", exits=1)
    owls, broken, zoe = result.stdout.splitlines()
    assert "owl" in owls.lower()
    assert broken == ""
    assert "Zoë" in zoe
    assert "record broken" in result.stderr


def test_n_best_rows_name_their_graph_and_rank(amrweb):
    best = amrweb("generate mixed.amr", exits=1).stdout.splitlines()
    rows = [line.split("\t") for line in amrweb("generate mixed.amr --n-best 2", exits=1).stdout.splitlines()]
    assert [row[:2] for row in rows] == [["1", "1"], ["1", "2"], ["2", ""], ["3", "1"], ["3", "2"]]
    assert [row[3] for row in rows if row[1] != "2"] == best
    assert float(rows[0][2]) >= float(rows[1][2])


def test_open_data(amrweb, dev_head):
    lines = amrweb("generate dev.amr").stdout.splitlines()
    assert len(lines) == dev_head
    assert all(lines)
