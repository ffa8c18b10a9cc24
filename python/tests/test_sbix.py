"""Tests of the installed wheel. tests/python/run puts it in a fresh environment first."""

import os
import signal
import subprocess
import sys
import time
from pathlib import Path

import numpy
import pandas
import pytest
import sbix
from Bio import Align, AlignIO, SeqIO

EXAMPLES = Path(__file__).resolve().parents[2] / "examples"
GENES = EXAMPLES / "simulated.fasta"
NAMES = ["it's a_b", "1", "=x,(y):z;", 'Ünï "[c]"', "$(touch mark)"]
ROWS = ["AAAAAAAACCGT", "AAAAAAAACCGA", "CCCCAAAACCGT", "CCCCGGGGCCGT", "CCCCGGGGCCTT"]
SEQUENCES = {name: row + "ACGT" * 10 for name, row in zip(NAMES, ROWS)}
MATRIX = numpy.array([[0, 3, 7, 8], [3, 0, 8, 9], [7, 8, 0, 7], [8, 9, 7, 0]])


def command(*arguments):
    return subprocess.run([Path(sys.executable).with_name("sbix"), *arguments], capture_output=True, text=True).stdout


def test_the_module_uses_the_command_of_its_wheel_and_imports_no_other_package():
    assert Path(sbix.executable()).samefile(Path(sys.executable).with_name("sbix"))
    loaded = subprocess.check_output([sys.executable, "-c", "import sbix, sys; print(*sys.modules)"], text=True)
    assert not {"numpy", "pandas", "Bio", "dendropy", "skbio"} & set(loaded.split())
    assert subprocess.check_output([sys.executable, "-m", "sbix", "--version"], text=True) == command("--version")


@pytest.mark.parametrize(
    "read",
    [
        str,
        lambda path: [path],
        lambda path: AlignIO.read(path, "fasta"),
        lambda path: Align.read(str(path), "fasta"),
        lambda path: SeqIO.parse(path, "fasta"),
        lambda path: SeqIO.to_dict(SeqIO.parse(path, "fasta")),
        lambda path: {record.id: str(record.seq) for record in SeqIO.parse(path, "fasta")},
    ],
)
def test_every_form_of_sequences_gives_the_tree_of_the_command(read):
    result = sbix.infer(read(GENES), ml_model="HKY+G4", midpoint=True, bootstrap=None, exact=False)
    assert result.newick == command("infer", GENES, "--ml-model", "HKY+G4", "--midpoint").strip()
    assert (result.model, result.warnings, result.is_rooted) == ("HKY+F+G4", [], True)
    assert -6000 < result.log_likelihood < -3000


def test_a_matrix_gives_its_tree():
    frame = pandas.DataFrame(MATRIX, index=NAMES[:4], columns=NAMES[:4])
    for result in [sbix.infer(MATRIX, names=NAMES[:4]), sbix.infer(frame), sbix.infer(frame[NAMES[3::-1]])]:
        tips = {tip.name: tip for tip in result.to_skbio().tips()}
        assert [[tips[one].distance(tips[other]) for other in NAMES[:4]] for one in NAMES[:4]] == MATRIX.tolist()
        assert (result.log_likelihood, result.model, result.is_rooted) == (None, None, False)


def test_a_frame_may_hold_alleles():
    table = EXAMPLES / "kinds/alleles.tsv"
    assert sbix.dist(pandas.read_csv(table, sep="\t", dtype=str)) == sbix.dist(table)
    assert sbix.dist(pandas.read_csv(table, sep="\t", dtype=str).iloc[[3, 0, 2]]).names == ["D", "A", "C"]


def test_results_serve_as_data_and_options():
    result = sbix.infer(sbix.dist(pandas.Series(SEQUENCES)), midpoint=numpy.True_)
    assert result.is_rooted
    for start in [result, result.newick]:
        assert sbix.infer(SEQUENCES, start=start, keep_topology=True).is_rooted
    assert list(sbix.align({"new": "AAAAAAACCGT" + "ACGT" * 10}, to=sbix.align(SEQUENCES))) == [*NAMES, "new"]
    with pytest.raises(sbix.SbixError, match="'Z' is None"):
        sbix.align({"A": "MKVLAAGIW", "Z": None})


def test_conversions_keep_root_names_and_support():
    result = sbix.infer(SEQUENCES, outgroup=NAMES[:2], local_support=True, ufboot=100)
    dendropy, biopython, skbio = result.to_dendropy(), result.to_biopython(), result.to_skbio()
    assert dendropy.is_rooted and biopython.rooted
    assert {leaf.taxon.label for leaf in dendropy.leaf_node_iter()} == set(NAMES)
    place, outgroup = min(enumerate(dendropy.seed_node.child_nodes()), key=lambda child: len(child[1].leaf_nodes()))
    support = float(outgroup.label.split("/")[1])
    assert {leaf.taxon.label for leaf in outgroup.leaf_iter()} == set(NAMES[:2])
    for children, confidence in [(biopython.root.clades, "confidence"), (skbio.children, "support")]:
        assert {tip.name for tip in children[place]} == set(NAMES[:2])
        assert getattr(children[place], confidence) == support > 50
    assert biopython.total_branch_length() == pytest.approx(dendropy.length())
    assert not sbix.infer(SEQUENCES).to_dendropy().is_rooted


def test_distances_alignments_clusters_and_figures(tmp_path):
    distances = sbix.dist(SEQUENCES, model="snp")
    assert distances.names == NAMES
    assert distances.matrix == [[sum(x != y for x, y in zip(one, other)) for other in ROWS] for one in ROWS]

    aligned = sbix.align({"a b": "ATGGCTAAGCGTTTACCGGATCAA", "c": "ATGGCTAAGTTACCGGATCAA"})
    assert aligned == {"a b": "ATGGCTAAGCGTTTACCGGATCAA", "c": "ATGGCTAAG---TTACCGGATCAA"}

    found = sbix.clusters(distances.to_pandas(), [1, 4])
    assert found.columns["cluster_1"] == dict(zip(NAMES, ["C1", "C1", "C3", "C2", "C2"]))
    later = sbix.clusters(SEQUENCES, 1, model="snp", previous=found.to_pandas())
    assert later.columns["cluster_1"] == found.columns["cluster_1"]

    result = sbix.infer(SEQUENCES)
    assert "it&apos;s a_b" in result._repr_svg_()
    assert "#ff0000" in sbix.draw(result, metadata=found.to_pandas(), colours={"C2": "red"}).svg
    sbix.draw(result.newick, tmp_path / "tree.svg")
    assert (tmp_path / "tree.svg").read_text() == result._repr_svg_()


def test_errors_and_warnings_are_those_of_the_command():
    with pytest.raises(sbix.SbixError, match="'b' has '%' at site 2"):
        sbix.infer({"a": "ACGT", "b": "A%GT"}, type="dna")
    with pytest.raises(sbix.SbixError, match="--colour") as raised:
        sbix.infer(GENES, colour="red")
    assert raised.value.exit_code == 2
    with pytest.raises(sbix.SbixError, match="control character"):
        sbix.infer({"a\n>b": "ACGT", "c": "ACGA"})
    with pytest.raises(TypeError, match="names="):
        sbix.infer(MATRIX)
    with pytest.warns(sbix.SbixWarning, match="the distance is missing") as caught:
        result = sbix.infer(numpy.where(MATRIX == 9, numpy.nan, MATRIX), names="abcd")
    assert result.warnings == [str(caught[0].message)]
    assert caught[0].filename == __file__


def test_an_interrupt_of_python_alone_stops_the_child():
    script = f"import sbix; sbix.infer({str(GENES)!r}, bootstrap=10**7)"
    with subprocess.Popen([sys.executable, "-c", script], stderr=subprocess.PIPE, text=True) as python:
        children = Path(f"/proc/{python.pid}/task/{python.pid}/children")
        while python.poll() is None and not children.read_text():
            time.sleep(0.05)
        child = int(children.read_text())
        time.sleep(0.3)
        python.send_signal(signal.SIGINT)
        assert "KeyboardInterrupt" in python.communicate(timeout=30)[1]
    with pytest.raises(ProcessLookupError):
        os.kill(child, 0)
