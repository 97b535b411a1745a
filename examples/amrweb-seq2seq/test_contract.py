from amrweb_seq2seq import SPEC

from amrcore.contract import check_engine


def test_contract():
    check_engine(SPEC)
