LINE = ",u\na,0\nb,1\nc,2\nd,7\n"


def test_a_multidendrogram_has_a_row_for_each_child(run):
    assert run("multidendrogram - --method complete", LINE).out.splitlines() == [
        "step,child,height,range,size,label",
        *("1,-1,1.0,1.0,3,a", "1,-2,1.0,1.0,3,b", "1,-3,1.0,1.0,3,c"),
        *("2,-4,7.0,0.0,4,d", "2,1,7.0,0.0,4,"),
    ]


def test_a_cut_through_a_tie_is_refused(run):
    assert "nearest cuts give 2 and 4" in run("multidendrogram - -k 3", LINE).err


def test_measures(run):
    table = run("multidendrogram - --describe", LINE).table
    assert table["measure"].tolist() == ["cor", "nmse", "nmae", "sdr", "ac", "cc", "tb"]


def test_ties(run):
    assert "{'b'} joined {'a'} but was as near to {'c'}" in run("ties -", LINE).out
    assert run("ties - --show order", LINE).table["label"].tolist() == ["b", "c", "a", "d"]
    partitions = run("ties - -k 3 --seed 0 --show partitions", LINE).table
    assert partitions.columns.tolist() == ["label", "partition_1", "partition_2"]
